/** Holds `plain` to a real terminal emulator. */

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { bytes, text } from "../support/bytes.ts";
import { emulated, linesOf, pieces, recording, RECORDINGS, sequence } from "../support/emulator.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";

async function logged(input: string, sizes = [Infinity]) {
  const { output, notices } = await through(bytes(input), { plain: true, from: "utf-8" }, sizes);
  deepStrictEqual(notices, []);
  return linesOf(text(output));
}

// What bash does to a line that wraps cannot be followed without the terminal's width.
for (const name of RECORDINGS.filter((name) => name !== "bash.raw")) {
  Deno.test(`plain gives what a terminal showed of ${name}`, async () => {
    const { input, lines } = await recording(name);
    for (const sizes of [[Infinity], [7]]) deepStrictEqual(await logged(input, sizes), lines);
  });
}

/** Under a row that could have wrapped, plain may keep lines that a wide terminal lost, but it loses none itself. */
function assertAlike(actual: string[], expected: string[], input: string) {
  if (!input.includes(LONG)) return deepStrictEqual(actual, expected);
  const log = actual.join("\n");
  for (const line of expected) ok(log.includes(line), `${line} is not in ${log}`);
}

const LONG = "a line that is long enough to wrap on a terminal of the usual eighty columns, at least";
const word = fc.constantFrom("a", "word", "two words ", "e\u0301", "\x1b[1;31mred\x1b[m", "\x1b]0;title\x07");
const inRow = fc.oneof(word, word, sequence("CDGXP@", 6), sequence("K", 2), fc.constantFrom("\r", "\b"));

Deno.test("random moves and edits give what they give on a terminal", () => {
  const between = fc.oneof(sequence("ABEFLM", 3), fc.constantFrom("\x1b[J", "\x1bD", "\x1bE", "\x1bM"));
  const kinds = [inRow, inRow, between, fc.constantFrom("\n", "\r\n")];
  const input = fc.oneof(pieces(...kinds), pieces(...kinds, fc.constantFrom(LONG, "\n")));
  return check(
    fc.asyncProperty(input, chunkSizes, async (moves, sizes) => {
      // Enough lines come first that the cursor meets no edge of either screen.
      const input = `${"line\n".repeat(40)}${moves}`;
      const [expected, actual] = [await emulated(input, 300, 700), await logged(input, sizes)];
      assertAlike(actual, expected, input);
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
      assertAlike(await logged(input, sizes), await emulated(input, 24, 700), input);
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
