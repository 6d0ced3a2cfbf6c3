/**
 * Finds words of which any match of a pattern must contain one: `^(error|warning): \d+` gives "error" and "warning".
 * The core looks for those much faster than a pattern can be run, and hands over only the lines that have one.
 * Whatever is not plainly literal ends a word, so a mistake here can cost time but not a match.
 */

/** One escape, class, quantifier, opening of a group, or other character. */
const TOKEN =
  /\\(?:[pPu]\{[\w=]*\}|k<[^>|()]*>|[xu][\da-fA-F]*|c[a-zA-Z]|\d+|.)|\[(?:\\.|[^\]\\])*\]|(?:[*+?]|\{[\d,]*\})\??|\((?:\?(?:<[=!]|<[^>]*>|[a-z-]*:|.))?|./gsu;
const QUANTIFIER = /^(?:[*+?]|\{.)/;
/** A group that only groups: no lookaround, and no change of flags. */
const PLAIN_GROUP = /^\((?:\?:|\?<.*>)?$/;
/** Without the `u` flag a character outside the BMP is two, of which a quantifier takes only one. */
const LITERAL = /^(?:\\([ -/:-@[-`{-~])|([^\\^$.|?*+()[\]{}\p{Cs}\u{10000}-\u{10FFFF}]))$/u;
/** The core folds ASCII only, and Unicode's case folding also gives k and s to two signs outside ASCII. */
const FOLDS_BEYOND_ASCII = /[ks\P{ASCII}]/iu;

/** More words than this take longer to look for than the pattern takes to run. */
const MOST_CLUES = 8;

/** A longer word is in fewer lines. An empty one is in all. */
function shortest(words: string[]): number {
  return Math.min(...words.map((word) => word.length));
}

/** Takes tokens up to the end of the group or pattern. Its words, or an empty one if there are none. */
function takeAlternatives(tokens: string[], ignoresCase: boolean): string[] {
  const words: string[] = [];
  let [best, run] = [[""], ""];
  while (true) {
    const token = tokens.shift() ?? ")";
    if (token === ")" || token === "|") {
      words.push(...best);
      if (token === ")") return words;
      [best, run] = [[""], ""];
      continue;
    }
    const inner = token.startsWith("(") ? takeAlternatives(tokens, ignoresCase) : [""];
    const isRequired = !QUANTIFIER.test(tokens[0] ?? "");
    const literal = LITERAL.exec(token)?.slice(1).join("");
    run = isRequired && literal && !(ignoresCase && FOLDS_BEYOND_ASCII.test(literal)) ? run + literal : "";
    const found = isRequired && PLAIN_GROUP.test(token) ? inner : [run];
    if (shortest(found) > shortest(best)) best = found;
  }
}

/** Undefined if a line could match one of the patterns without any such word. Each may be taken in either case. */
export function cluesFor(patterns: readonly RegExp[]): string[] | undefined {
  const clues = patterns.flatMap(({ source, flags, ignoreCase }) =>
    // The v flag nests classes. Without u, an escape such as \k or \p may be plain letters, and then hide syntax.
    flags.includes("v") || (!flags.includes("u") && /\\[kpPc]/.test(source))
      ? [""]
      : takeAlternatives(source.match(TOKEN) ?? [], ignoreCase)
  );
  return clues.length > 0 && clues.length <= MOST_CLUES && shortest(clues) > 0 ? clues : undefined;
}
