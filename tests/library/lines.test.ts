import { equal } from "node:assert/strict";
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
