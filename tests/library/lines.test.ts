import { deepStrictEqual, equal, rejects } from "node:assert/strict";
import { OptionError } from "../../mod.ts";
import { cluesFor } from "../../src/text/encode/clues.ts";
import { bytes, text } from "../support/bytes.ts";
import { check, chunkSizes, fc, type Options, through } from "../support/property.ts";

async function assertGives(options: Options, input: string, expected: string) {
  for (const sizes of [[Infinity], [1]]) equal(text((await through(bytes(input), options, sizes)).output), expected);
}

const SHOWN = {
  "\x1b[1;38:5:9mred\x1b[m\x1b[K\ttab ° \r\n": "red\ttab ° \r\n",
  "\x1b]0;títle\x07a\x1b]8;;http://x\x1b\\link\x1b]8;;\x1b\\": "alink",
  "a\x1bPq#0\x1b\\b\x1b_apc\x1b\\c\x1b^pm\x1b\\d\x1bXsos\x1b\\e": "abcde",
  "\x1b(B\x1b=\x1b[?25la\x1b[>0c\x1b[2 q\x07b\x1b[3\x18c": "abc",
  "\x9b31mC1\x9b0m \x9dstray\x9c\nkept": "C1 \x9dstray\x9c\nkept",
  "long line\rnew\n": "newg line\n",
  "long line\r\x1b[Knew\n": "new\n",
  "long line\x1b[2K\x1b[Gnew\r\r\n": "new\r\n",
  "abcdef\x1b[3D\x1b[1K": "    ef",
  "abc\b\bX\x1b[3CY": "aXc  Y",
  "_\bu_\bn\b\b\b\bU": "Un",
  "done\b \b\b \b": "do",
  "abcdef\r\x1b[2Px\x1b[1@\x1b[2C\x1b[X": "x d f",
  "a\x1b7bcd\x1b8X": "aXcd",
  "日本語\rab\n": "ab本語\n",
  "日本語\ra\n": "a 本語\n",
  "e\u0301x\re\u0300": "e\u0300x",
  "a\tb\rX\n": "X\tb\n",
  "\rspaces stay  \n": "spaces stay  \n",
  "last frame\r": "last frame",
  "cut\x1b[3": "cut",
};

for (const [input, expected] of Object.entries(SHOWN)) {
  Deno.test(`plain shows ${JSON.stringify(input)} as a terminal would`, () =>
    assertGives({ plain: true }, input, expected));
}

Deno.test("eol rewrites line ends only, and adds none", async () => {
  await assertGives({ eol: "lf" }, "a\r\r\nb\rc\n\r\n£\r", "a\nb\rc\n\n£\r");
  await assertGives({ eol: "crlf" }, "a\r\r\nb\rc\n\nd", "a\r\nb\rc\r\n\r\nd");
});

Deno.test("dropBlank knows Unicode white space, and keeps indents", () =>
  assertGives({ dropBlank: true }, "\u3000\u00a0\r\n  a\n\n\tb\n  ", "  a\n\tb\n"));

Deno.test("patterns see a line without its end, and keep no state", async () => {
  await assertGives({ match: /^\p{Lu}.$/gu }, "Ą😀\r\nBb\nCcc\nDd", "Ą😀\r\nBb\nDd");
  await assertGives({ exclude: ["a", "^$"] }, "a\n\r\nb\n", "b\n");
});

Deno.test("a pattern may start with (?i), and may escape signs that need no escape", async () => {
  await assertGives({ match: ["(?i)^error", "warn"] }, "ERROR\nWARN\nwarn\n", "ERROR\nwarn\n");
  await assertGives({ match: /a/g, exclude: "b", ignoreCase: true }, "A\nAB\nA\n", "A\nA\n");
  await assertGives({ match: String.raw`^\-\-[a\-c]\:\ \"\\-$` }, '---: "\\-\n--b: "\\-\n', '---: "\\-\n');
  // grep reads this as the start of a word, so taking it literally would mislead.
  await rejects(through(bytes(""), { match: String.raw`\<word` }), OptionError);
});

Deno.test("a step option of the wrong type is refused by name", async () => {
  const wrong = { plain: "yes", dropBlank: 1, ignoreCase: {}, match: [1], exclude: 5, timestamp: 0, eol: true };
  for (const [key, value] of Object.entries(wrong)) {
    await rejects(through(bytes("x"), { [key]: value }), { name: "OptionError", message: new RegExp(key) });
  }
  equal(
    text((await through(bytes("x"), { timestamp: true as never })).output).length,
    "2026-01-01T00:00:00.000+00:00 x".length,
  );
});

Deno.test("a pattern never sees past its own line, however many come in one read", () => {
  const patterns = fc.constantFrom(
    /^$/,
    /a$/,
    /^a/m,
    /\s/,
    /[^a]$/,
    /a[^]b/,
    /(?<!\n)^b/,
    /a(?![^])/,
    /\r/,
    /^.$/su,
    /\uFEFF/,
  );
  const unit = fc.constantFrom("a", "b", "😀", "\u2028", "\uFEFF", "\r", "\n", "\n", "\r\n", "b\n".repeat(9000));
  return check(fc.asyncProperty(fc.string({ unit }), patterns, async (rest, match) => {
    const input = `first\n${rest}`;
    const kept = input.split(/(?<=\n)/).filter((line) => match.test(line.replace(/\r*\n$/, "")));
    equal(text((await through(bytes(input), { match, from: "utf-8" })).output), kept.join(""));
  }));
});

Deno.test("the runs that a pattern needs are found, so that other lines need no test", () => {
  const spelled = (bytes: number[]) => bytes.length > 1 ? `[${bytes.length}]` : String.fromCharCode(...bytes);
  const found = (...patterns: RegExp[]) => {
    const { clues, areProof } = cluesFor(patterns)!;
    return [...clues.map((clue) => clue.map(spelled).join("")), areProof];
  };
  deepStrictEqual(found(/^(error|warning).*\d+/u, /colou?r\.txt/), ["error", "warning", "r.txt", false]);
  deepStrictEqual(found(/[0-9]{2}|no/), ["[10][10]", "no", true]);
  deepStrictEqual(found(/a\d{2,}bc/), ["[10][10]bc", false]);
  deepStrictEqual(found(/ask me/iu), [" [2][2]", false]);
  for (const pattern of [/a|\s/, /(word)?/, /(?!word)/, /[^word]/, /\x41/]) equal(cluesFor([pattern]), undefined);
});

Deno.test("runs are found wherever they stand in long lines, alone or several at once", () => {
  const line = fc.string({ unit: fc.constantFrom(..."aAb01 яЯ語\r"), maxLength: 70, size: "max" });
  const run = fc.string({ unit: fc.constantFrom(..."abя語0", "\\d{2}", "[a-b1]"), minLength: 1, maxLength: 4 });
  const runs = fc.array(run, { minLength: 1, maxLength: 9 });
  return check(fc.asyncProperty(fc.array(line), runs, fc.constantFrom("u", "iu"), async (lines, runs, flags) => {
    const [pattern, ended] = [new RegExp(runs.join("|"), flags), lines.map((line) => `${line}\n`)];
    for (const key of ["match", "exclude"]) {
      const { output } = await through(bytes(...ended), { [key]: pattern, from: "utf-8" });
      equal(text(output), ended.filter((line) => pattern.test(line) === (key === "match")).join(""));
    }
  }));
});

Deno.test("looking for runs first never changes which lines are kept", () => {
  const syntax = String
    .raw`a a b ab k S é 😀 . \. \x61 \u0061 \u{61} \p{L} \1 \b \cJ \\ [a|] [^\]] [] ] { } ( ( ) ) (a|b) (?: (?! (?<= (?<n> (?i: \k<n> | ? * + {0} {1,} {2} {2}? {,1} {01} [a-k] \d \w \r [\w.] ^ $`;
  const source = fc.string({ unit: fc.constantFrom(...syntax.split(" ")), minLength: 1, maxLength: 6 });
  const flags = fc.constantFrom("", "i", "u", "iu", "v");
  const letters = [..."abABks1\u212Aſé É😀.\\|]{"];
  const lines = ["", ...letters].flatMap((first) =>
    letters.flatMap((second) => [`${first}${second}\n`, `${first}a${second}b\n`])
  );
  const compiled = fc.tuple(source, flags).map(([source, flags]) => {
    try {
      return new RegExp(source, flags);
    } catch {
      return undefined;
    }
  }).filter((pattern) => pattern !== undefined);
  return check(
    fc.asyncProperty(compiled, fc.boolean(), async (pattern, isMatch) => {
      const { output } = await through(bytes(lines.join("")), {
        [isMatch ? "match" : "exclude"]: pattern,
        from: "utf-8",
      });
      equal(text(output), lines.filter((line) => pattern!.test(line.slice(0, -1)) === isMatch).join(""));
    }),
    600,
  );
});

const terminalOutput = fc.string({
  size: "medium",
  unit: fc.constantFrom(
    "word",
    " ",
    "語",
    "\u0301",
    "°",
    "\t",
    "\r",
    "\n",
    "\r\n",
    "\b",
    "\x1b",
    "[",
    "]",
    "2",
    ";",
    "m",
    "K",
    "D",
    "G",
    "P",
    "\x07",
    "\x1b[31m",
    "\x1b[K",
  ),
});
const steps = fc.record({
  plain: fc.boolean(),
  dropBlank: fc.boolean(),
  exclude: fc.constant("m$"),
  eol: fc.constantFrom("lf", "crlf"),
}, { requiredKeys: [] });

Deno.test("line steps give the same however reads split", () =>
  check(
    fc.asyncProperty(terminalOutput, steps, chunkSizes, async (input, options, sizes) => {
      const [whole, pieces] = await Promise.all(
        [[Infinity], sizes].map((sizes) => through(bytes(input), { ...options, from: "utf-8" }, sizes)),
      );
      equal(text(pieces!.output), text(whole!.output));
    }),
    600,
  ));
