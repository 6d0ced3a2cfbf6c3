/** Holds `plain` to a real terminal emulator. */

import { deepStrictEqual, equal, ok } from "node:assert/strict";
// deno-lint-ignore no-import-prefix -- an import map would be read at every start of the command
import xterm from "npm:@xterm/headless@6.0.0";
import { bytes, text } from "../support/bytes.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";

const linesOf = (shown: string) => shown.replace(/[ \r]+$/gm, "").trimEnd().split("\n");

/** The lines on the emulator's screen and in its history. */
async function emulated(input: string, rows: number, cols: number) {
  const terminal = new xterm.Terminal({ rows, cols, scrollback: 5000, convertEol: true, allowProposedApi: true });
  await new Promise<void>((resolve) => terminal.write(input, resolve));
  const { normal } = terminal.buffer;
  const shown = Array.from({ length: normal.length }, (_, index) => normal.getLine(index)!)
    .map((row, index) => (row.isWrapped || index === 0 ? "" : "\n") + row.translateToString(true));
  terminal.dispose();
  return linesOf(shown.join(""));
}

async function logged(input: string, sizes = [Infinity]) {
  const { output, notices } = await through(bytes(input), { plain: true, from: "utf-8" }, sizes);
  deepStrictEqual(notices, []);
  return linesOf(text(output));
}

const RECORDINGS = new URL("../recordings/", import.meta.url);

for (const { name } of Deno.readDirSync(RECORDINGS)) {
  if (!name.endsWith(".raw")) continue;
  Deno.test(`plain gives what a terminal showed of ${name}`, async () => {
    const input = Deno.readTextFileSync(new URL(name, RECORDINGS));
    // A clear takes lines off the terminal, but not out of the log.
    const pages = await Promise.all(input.split("\x1b[H\x1b[2J").map((page) => emulated(page, 24, 100)));
    for (const sizes of [[Infinity], [7]]) deepStrictEqual(await logged(input, sizes), pages.flat());
  });
}

const sequence = (names: string, most: number) =>
  fc.tuple(fc.nat(most), fc.constantFrom(...names)).map(([count, name]) => `\x1b[${count || ""}${name}`);
const word = fc.constantFrom("a", "word", "two words ", "e\u0301", "\x1b[1;31mred\x1b[m", "\x1b]0;title\x07");
const inRow = fc.oneof(word, word, sequence("CDGXP@", 6), sequence("K", 2), fc.constantFrom("\r", "\b"));
const pieces = (...kinds: fc.Arbitrary<string>[]) =>
  fc.array(fc.oneof(...kinds), { maxLength: 60, size: "max" }).map((parts) => parts.join(""));

Deno.test("random moves and edits give what they give on a terminal", () => {
  const between = fc.oneof(sequence("ABEFLM", 3), fc.constantFrom("\x1b[J", "\x1bD", "\x1bE", "\x1bM"));
  const input = pieces(inRow, inRow, between, fc.constantFrom("\n", "\r\n"));
  return check(
    fc.asyncProperty(input, chunkSizes, async (moves, sizes) => {
      // Enough lines come first that the cursor meets no edge of either screen.
      const input = `${"line\n".repeat(40)}${moves}`;
      const [expected, actual] = [await emulated(input, 300, 700), await logged(input, sizes)];
      // Under a row that could have wrapped, plain may keep a line that this wide terminal lost.
      fc.pre(expected.every((line) => line.length < 60));
      deepStrictEqual(actual, expected);
    }),
    300,
  );
});

Deno.test("random positions give what they give on a terminal that has not scrolled", () => {
  const position = fc.tuple(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 2, max: 30 }), fc.constantFrom("H", "f"))
    .map(([row, column, name]) => `\x1b[${row};${column}${name}`);
  const others = fc.constantFrom(
    "\x1b7",
    "\x1b8",
    "\x1b[s",
    "\x1b[u",
    "\x1b[A",
    "\x1b[2d",
    "\x1b[?1049hx\x1b[?1049l\x1b7",
  );
  return check(
    fc.asyncProperty(pieces(word, inRow, position, others), chunkSizes, async (moves, sizes) => {
      const input = `one\ntwo\n\x1b7${moves}`;
      const expected = await emulated(input, 24, 700);
      fc.pre(expected.every((line) => line.length < 60));
      deepStrictEqual(await logged(input, sizes), expected);
    }),
    300,
  );
});

Deno.test("wide characters are overwritten as on a terminal", () =>
  check(fc.asyncProperty(
    pieces(fc.constantFrom("日本", "x", "\r", "\n", "\x1b[K"), sequence("CDGX", 4)),
    async (input) => deepStrictEqual(await logged(input), await emulated(input, 100, 700)),
  )));

Deno.test("whatever the terminal's size, no line that it kept is missing from the log", () => {
  const size = fc.record({ rows: fc.integer({ min: 24, max: 70 }), cols: fc.integer({ min: 80, max: 160 }) });
  const kinds = fc.array(fc.tuple(fc.nat(5), fc.integer({ min: 1, max: 40 })), { maxLength: 12 });
  return check(
    fc.asyncProperty(size, kinds, async ({ rows, cols }, kinds) => {
      let count = 0;
      const lines = (length: number) => Array.from({ length }, () => `log ${count++}\n`).join("");
      const bar = (width: number) => `bar ${"#".repeat(width)}\n`;
      const erase = (width: number) => `\x1b[${Math.ceil((width + 4) / cols)}A\x1b[J`;
      const region = (end: number) => `\n\x1b7\x1b[1;${end}r\x1b8\x1b[A`;
      const status = (row: number) => `\x1b7\x1b[${row};1Hstatus\x1b[K\x1b8`;
      const input = lines(30) + kinds.map(([kind, number]) =>
        [
          () => lines(number),
          () => `${bar(number * 8)}${erase(number * 8)}`.repeat(3),
          () => [1, 2, 3].map(() => `${bar(number * 8)}${erase(number * 8)}`.repeat(3) + lines(2)).join(""),
          () => `${status(Math.min(number, 20))}${lines(1)}`,
          () => `${region(rows - 1)}${lines(number)}${status(rows)}${lines(number)}${region(rows)}\x1b[J`,
          () => `\x1b[2J\x1b[H${lines(number)}`,
        ][kind]!()
      ).join("");
      const log = (await logged(input)).filter((line) => line.startsWith("log"));
      for (const line of await emulated(input, rows, cols)) ok(!line.startsWith("log") || log.includes(line), line);
      equal(new Set(log).size, log.length);
    }),
    300,
  );
});
