/**
 * Tells from all of a file whether it is safe to rewrite as text.
 *
 * The detector judges a stream by its start, since it cannot wait. A script with an archive behind it
 * passes for text that way. Text uses at most a few of the rarer control characters, as separators, while
 * binary data soon uses them all. So the number of different ones tells the two apart, wherever they are.
 */

import type { Report } from "../text/report.ts";

/** One bit for each of NUL, BEL, backspace, tab, LF, VT, FF, CR, SO, SI, Ctrl-Z and ESC, which logs do hold. */
const COMMON_CONTROLS = 0x0C00FF81;
const KINDS_IN_BINARY = 6;
const HEADER_LENGTH = 64;
/** What numbers turn into when they are read as UTF-16. A run of NULs counts once, as it may be a hole in a log. */
// deno-lint-ignore no-control-regex
const NO_TEXT = /\0+|[\x01-\x06\x10-\x19\x1C-\x1F\x7F-\x9F\p{Cn}\p{Co}]|\uFFFD(?!$)/gu;
/** Wide text with no BOM may have this share of such characters. */
const MOST_NO_TEXT = 0.01;
const UTF8_DECODER = new TextDecoder();

function isRareControl(byte: number): boolean {
  return byte < 32 && !(COMMON_CONTROLS & 1 << byte);
}

/** Counts what speaks against text, in bytes that extend ASCII. */
export class TextWatch {
  /** One bit for each control character that was seen. */
  #controls = 0;
  #allBits = 0;
  #length = 0;
  #noText = 0;
  #startsWithNumbers = false;

  write(bytes: Uint8Array): void {
    let [controls, allBits] = [0, 0];
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index]!;
      allBits |= byte;
      if (byte < 32) controls |= 1 << byte;
    }
    if (this.#controls === 0 && controls & 1) {
      const header = bytes.subarray(0, HEADER_LENGTH);
      this.#startsWithNumbers = header.includes(0) && header.some(isRareControl);
    }
    this.#controls |= controls;
    this.#allBits |= allBits;
  }

  /** For UTF-8 that came of wide text, where any two bytes make a character. */
  writeDecoded(bytes: Uint8Array): void {
    this.write(bytes);
    const text = UTF8_DECODER.decode(bytes);
    this.#length += text.length;
    this.#noText += text.match(NO_TEXT)?.length ?? 0;
  }

  get isAscii(): boolean {
    return this.#allBits < 0x80;
  }

  get isBinary(): boolean {
    const rare = this.#controls & ~COMMON_CONTROLS;
    return this.#startsWithNumbers ||
      (rare !== 0 && (rare >>> 0).toString(2).replaceAll("0", "").length >= KINDS_IN_BINARY);
  }

  /** Whether what `writeDecoded` got is plainly text. */
  get isPlainText(): boolean {
    return this.#noText <= MOST_NO_TEXT * this.#length;
  }
}

/** DOS shows control characters as arrows, faces and the like. This turns them into spaces. */
export function withoutGlyphs(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte) => (byte < 32 && byte !== 10 && byte !== 13) || byte === 0x7F ? 32 : byte);
}

/** Whether most of the input is plausible in some encoding. */
export function isPlausible({ binary, runs, size }: Report): boolean {
  const unfit = runs.filter(({ confidence, runnerUp }) => confidence === "low" && runnerUp === null);
  return !binary && 2 * unfit.reduce((sum, run) => sum + run.size, 0) < size;
}
