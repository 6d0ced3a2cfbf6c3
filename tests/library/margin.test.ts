/** Holds `plain` to a real terminal emulator when it knows the terminal's width, as under --tty. */

import { deepStrictEqual, equal } from "node:assert/strict";
import { Decoder } from "../../src/text/decode/decoder.ts";
import { Encoder } from "../../src/text/encode/encoder.ts";
import { resolveDecoding } from "../../src/text/options/resolve.ts";
import type { TerminalSize } from "../../src/text/options/resolved.ts";
import { bytes, text } from "../support/bytes.ts";
import {
  emulated,
  emulatedRows,
  linesOf,
  pieces,
  RECORDED_SIZE,
  recording,
  RECORDINGS,
  sequence,
} from "../support/emulator.ts";
import { check, chunkSizes, fc, split } from "../support/property.ts";

const UTF_8 = 65001;
const ROWS = 300;
/** Enough lines that the cursor meets no edge of either screen. */
const EARLIER = "line\n".repeat(40);

/** The library has no option for a terminal's size, so this drives the parts beneath it. */
function logged(input: string, size: TerminalSize, sizes: number[]) {
  const decoding = resolveDecoding({ from: "utf-8" });
  const decoder = new Decoder(decoding, () => {});
  const encoder = new Encoder(UTF_8, { plain: true, writtenFor: () => size }, decoding, 1);
  const parts: Uint8Array[] = [];
  const collect = () => {
    for (let part; (part = encoder.nextPart(decoder));) parts.push(part().slice());
  };
  for (const chunk of split(bytes(input), sizes)) {
    decoder.read(chunk);
    encoder.push(decoder, 0);
    collect();
  }
  encoder.finish();
  collect();
  encoder.free();
  decoder.free();
  return text(bytes(...parts));
}

/** Terminals differ on what parts a wrapped line. So a log can also be shown on the emulator, to compare the rows. */
async function rowsOf(input: string, { rows, columns }: TerminalSize) {
  return (await emulatedRows(input, rows, columns)).map(({ text }) => text.trimEnd()).filter(Boolean);
}

Deno.test("long commands that were edited in bash are logged as they were shown, each as one line", async () => {
  const { input } = await recording("bash.raw");
  for (const sizes of [[Infinity], [7]]) {
    const log = logged(input, RECORDED_SIZE, sizes);
    deepStrictEqual(await rowsOf(log, RECORDED_SIZE), await rowsOf(input, RECORDED_SIZE));
    const starts = linesOf(log).map((line) => line.split(" ", 1)[0]);
    equal(starts.join(" "), "$ ERROR: $ $ 200 $ new $ $ $ $ x $ new $ exit");
  }
});

// xterm.js parts a wrapped line where bash moves down through it.
for (const name of RECORDINGS.filter((name) => name !== "bash.raw")) {
  Deno.test(`with the width known, plain gives what a terminal showed of ${name}`, async () => {
    const { input, lines } = await recording(name);
    for (const sizes of [[Infinity], [7]]) deepStrictEqual(linesOf(logged(input, RECORDED_SIZE, sizes)), lines);
  });
}

const width = fc.integer({ min: 5, max: 24 });
const word = fc.constantFrom(
  "a",
  "word",
  "two words ",
  "0123456789ABCDEFGHIJ",
  "e\u0301",
  "\x1b[1;31mred\x1b[m",
  " \r",
);
const move = fc.oneof(sequence("CDG", 30), sequence("CDXP@", 4), sequence("AB", 2), fc.constantFrom("\r", "\b"));
const parting = fc.oneof(
  sequence("K", 2),
  sequence("EFLM", 2),
  fc.constantFrom("\n", "\r\n", "\x1b[J", "\x1bD", "\x1bM"),
);

Deno.test("random moves and edits in wrapped lines give the lines that they give on a terminal", () =>
  check(fc.asyncProperty(pieces(word, move), width, chunkSizes, async (moves, columns, sizes) => {
    const input = EARLIER + moves;
    deepStrictEqual(linesOf(logged(input, { rows: ROWS, columns }, sizes)), await emulated(input, ROWS, columns));
  })));

// A tab at the margin stays in the log although it moves nothing, so it is not mixed with edits that shift it.
const withTabs = pieces(word, sequence("CDG", 30), sequence("K", 2), fc.constantFrom("\t", "\t", "\r", "\n"));

Deno.test("with line ends, erasing and tabs too, the log fills the rows that the terminal showed", () =>
  check(fc.asyncProperty(fc.oneof(pieces(word, word, move, parting), withTabs), width, async (moves, columns) => {
    const [input, size] = [EARLIER + moves, { rows: ROWS, columns }];
    deepStrictEqual(await rowsOf(logged(input, size, [Infinity]), size), await rowsOf(input, size));
  })));

// The column that a wide character leaves blank at the margin is not in the log, so blanks are not compared.
Deno.test("wide characters wrap and are overwritten as on a terminal", () =>
  check(fc.asyncProperty(pieces(fc.constantFrom("日本語", "語", "x"), move), width, async (moves, columns) => {
    const input = EARLIER + moves;
    const glyphs = (lines: string[]) => lines.map((line) => line.replaceAll(" ", ""));
    const log = linesOf(logged(input, { rows: ROWS, columns }, [Infinity]));
    deepStrictEqual(glyphs(log), glyphs(await emulated(input, ROWS, columns)));
  })));

Deno.test("lines that are only printed come out unchanged, even if the cursor has been back to them", () => {
  const lines = pieces(fc.constantFrom("a", "two words ", "   ", "日本語", "e\u0301", "\t", "\n", "\r\n"));
  return check(fc.asyncProperty(lines, width, chunkSizes, (lines, columns, sizes) => {
    equal(logged(`${lines}\n\x1b[A\x1b[B`, { rows: ROWS, columns }, sizes), `${lines}\n`);
    return Promise.resolve();
  }));
});

Deno.test("long lines that fit the terminal are moved over and edited just as short ones are", () => {
  const long = fc.constantFrom("x".repeat(59), "long words ".repeat(9));
  const between = fc.oneof(sequence("ABEFLM", 3), sequence("K", 2), fc.constantFrom("\n", "\r\n", "\x1b[J", "\x1bM"));
  return check(fc.asyncProperty(pieces(word, long, move, between, between), chunkSizes, async (moves, sizes) => {
    const [input, size] = [EARLIER + moves, { rows: ROWS, columns: 1000 }];
    deepStrictEqual(linesOf(logged(input, size, sizes)), await emulated(input, size.rows, size.columns));
  }));
});
