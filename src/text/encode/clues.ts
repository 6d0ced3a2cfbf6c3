/**
 * Finds clues, of which any match of a pattern must contain one: `^(error|warning).*\d\d` gives "error" and "warning".
 * The core looks for those much faster than a pattern can be run, and hands over only the lines that have one.
 * Whatever is not plainly understood ends a clue, so a gap here can cost time but not a match.
 */

/** The bytes that may stand at each place of a clue. */
type Clue = number[][];

export interface Sieve {
  clues: Clue[];
  /** The patterns are nothing but these clues, so a line that has one matches. */
  areProof: boolean;
}

/** One escape, class, quantifier, opening of a group, or other character. */
const TOKEN =
  /\\(?:[pPu]\{[\w=]*\}|k<[^>|()]*>|[xu][\da-fA-F]*|c[a-zA-Z]|\d+|.)|\[(?:\\.|[^\]\\])*\]|(?:[*+?]|\{[\d,]*\})\??|\((?:\?(?:<[=!]|<[^>]*>|[a-z-]*:|.))?|./gsu;
const QUANTIFIER = /^(?:[*+?]|\{.)/;
/** A group that only groups: no lookaround, and no change of flags. */
const PLAIN_GROUP = /^\((?:\?:|\?<.*>)?$/;
/** Without the `u` flag a character outside the BMP is two, of which a quantifier takes only one. */
const LITERAL = /^(?:\\([ -/:-@[-`{-~])|([^\\^$.|?*+()[\]{}\r\n\p{Cs}\u{10000}-\u{10FFFF}]))$/u;
/** A class or character that names nothing outside ASCII. */
const NARROW = /^(?:\\[dw]|[a-zA-Z]|\[(?!\^)(?:\\[dw -/:-@[-`{-~]|[ -[\]-~])*\])$/;
/** Unicode's case folding gives k and s to the last two. Line ends are no part of a line. */
const TRIED = `${String.fromCharCode(...Array(128).keys())}\u212a\u017f`;
const UNFIT = /[\r\n\P{ASCII}]/u;

/** Each has a bit in the core's table. */
const MOST_CLUES = 8;
const MOST_REPEATS = 16;
/** A commoner clue, such as one letter of any kind, is in nearly every line and spares no test. */
const LEAST_RARITY = 3;

/** The places that one token takes up, if they can be told. */
function placesOf(token: string, flags: string): Clue | undefined {
  const literal = LITERAL.exec(token)?.slice(1).join("");
  if (literal && !(flags.includes("i") && /[a-z\P{ASCII}]/iu.test(literal))) {
    return [...new TextEncoder().encode(literal)].map((byte) => [byte]);
  }
  const members = NARROW.test(token) && TRIED.match(new RegExp(token, `${flags}g`));
  return members && !UNFIT.test(members.join("")) ? [members.map((char) => char.charCodeAt(0))] : undefined;
}

/** How unlikely the commonest of the clues is, in bits. An empty clue is in every line. */
function rarity(clues: Clue[]): number {
  return Math.min(...clues.map((clue) => clue.reduce((bits, bytes) => bits + Math.log2(128 / bytes.length), 0)));
}

/** Takes tokens up to the end of the group or pattern. */
function takeAlternatives(tokens: string[], flags: string): Sieve {
  const result: Sieve = { clues: [], areProof: true };
  let [best, clue]: [Clue[], Clue] = [[[]], []];
  while (true) {
    const token = tokens.shift() ?? ")";
    if (token === ")" || token === "|") {
      result.clues.push(...best);
      if (token === ")") return result;
      [best, clue] = [[[]], []];
      continue;
    }
    const inner = token.startsWith("(") ? takeAlternatives(tokens, flags) : undefined;
    const quantifier = QUANTIFIER.test(tokens[0] ?? "") ? tokens.shift()! : "{1}";
    const count = quantifier[0] === "+" ? 1 : Number(/^\{(\d+)(,\d*)?\}/.exec(quantifier)?.[1] ?? 0);
    const least = Math.min(count, MOST_REPEATS);
    const once = placesOf(token, flags);
    const repeated: Clue = Array(least).fill(once ?? []).flat();
    const found = inner && least > 0 && PLAIN_GROUP.test(token) ? inner.clues : [[...clue, ...repeated]];
    if (rarity(found) > rarity(best)) best = found;
    const isFixed = once !== undefined && quantifier === `{${least}}`;
    clue = isFixed ? [...clue, ...repeated] : repeated;
    result.areProof &&= isFixed;
  }
}

/** Undefined if a line could match one of the patterns without any such clue. */
export function cluesFor(patterns: readonly RegExp[]): Sieve | undefined {
  // The v flag nests classes. Without u, an escape such as \k or \p may be plain letters, and then hide syntax.
  if (patterns.some(({ source, flags }) => flags.includes("v") || (!flags.includes("u") && /\\[kpPc]/.test(source)))) {
    return undefined;
  }
  const all = patterns.map(({ source, flags }) => takeAlternatives(source.match(TOKEN) ?? [], flags));
  const [clues, areProof] = [all.flatMap(({ clues }) => clues), all.every(({ areProof }) => areProof)];
  const isUseful = rarity(clues) > (areProof ? 0 : LEAST_RARITY);
  return clues.length > 0 && clues.length <= MOST_CLUES && isUseful ? { clues, areProof } : undefined;
}

/** The clues as the core takes them: for each place and byte, a bit for each clue that allows it or has ended. */
export function clueTable(clues: readonly Clue[]): Uint8Array {
  const table = new Uint8Array(256 * Math.max(0, ...clues.map((clue) => clue.length)));
  clues.forEach((clue, index) => {
    clue.forEach((bytes, place) => bytes.forEach((byte) => table[256 * place + byte]! |= 1 << index));
    for (let at = 256 * clue.length; at < table.length; at++) table[at]! |= 1 << index;
  });
  return table;
}
