/**
 * Tells from all of a file whether it is safe to rewrite as text.
 *
 * The detector judges a stream by its start, since it cannot wait. A script with an archive behind it
 * passes for text that way. Text uses at most a few of the rarer control characters, as separators, while
 * binary data soon uses them all. So the number of different ones tells the two apart, wherever they are.
 */

import type { Report } from "../text/decode/report.ts";

/** One bit for each of tab, LF, FF, CR, Ctrl-Z and ESC. */
const TEXT_CONTROLS = 0x0C003600;
/** Those, and NUL, BEL, backspace, VT, SO and SI, which logs do hold. */
const LOG_CONTROLS = 0x0C00FF81;
/** A text file ends in LF or CR, or under DOS in Ctrl-Z or padding. */
const LAST_BYTES = [10, 13, 26, 0];
/** A file with this many different controls besides those of logs is binary. */
const KINDS_IN_BINARY = 6;
/** A key or a hash is too short to show that many different controls, but shows one in every so many bytes. */
const BYTES_PER_KIND = 64;
const HEADER_LENGTH = 64;
const LONGEST_USUAL_LINE = 200;
/** What numbers turn into when they are read as UTF-16. A run of NULs counts once, as it may be a hole in a log. */
// deno-lint-ignore no-control-regex
const NO_TEXT = /\0+|[\x01-\x06\x10-\x19\x1C-\x1F\x7F-\x9F\p{Cn}\p{Co}]|\uFFFD(?!$)/gu;
/** Wide text with no BOM may have this share of such characters. */
const MOST_NO_TEXT = 0.01;
const UTF8_DECODER = new TextDecoder();

function countBits(bits: number): number {
  return bits && 1 + countBits(bits & bits - 1);
}

/** Counts what speaks against text, in bytes that extend ASCII. */
export class TextEvidence {
  /** A NUL ends a field in the first line, as in an archive. A table from a database can have that too. */
  hasFields = false;
  /** One bit for each control character that was seen. */
  #controls = 0;
  #allBits = 0;
  #size = 0;
  #lastByte = 0;
  #startsWithNumbers = false;
  #characters = 0;
  #noText = 0;
  #hasSpace = false;

  write(bytes: Uint8Array): void {
    let controls = 0, allBits = 0;
    for (let index = 0; index < bytes.length; index++) {
      const byte = bytes[index]!;
      allBits |= byte;
      if (byte < 32) controls |= 1 << byte;
    }
    if (this.#size === 0 && controls & 1) {
      const [header, nul] = [bytes.subarray(0, HEADER_LENGTH), bytes.indexOf(0)];
      this.#startsWithNumbers = header.includes(0) && header.some((byte) => byte < 32 && !(LOG_CONTROLS & 1 << byte));
      this.hasFields = nul > 0 && !bytes.subarray(0, nul).includes(10) && bytes.subarray(nul).some(Boolean);
    }
    this.#controls |= controls;
    this.#allBits |= allBits;
    this.#size += bytes.length;
    this.#lastByte = bytes.at(-1)!;
  }

  /** For UTF-8 that came of wide text, where any two bytes make a character. */
  writeDecoded(bytes: Uint8Array): void {
    this.write(bytes);
    const text = UTF8_DECODER.decode(bytes);
    this.#characters += text.length;
    this.#noText += text.match(NO_TEXT)?.length ?? 0;
    this.#hasSpace ||= /[ \n\r、。，]/.test(text);
  }

  get isAscii(): boolean {
    return this.#allBits < 0x80;
  }

  get isBinary(): boolean {
    return this.#startsWithNumbers || countBits(this.#controls & ~LOG_CONTROLS) >= KINDS_IN_BINARY;
  }

  /** Any bytes can be read in some code page, so such a file must also end like text or have few control characters. */
  get isTextInPage(): boolean {
    const kinds = countBits(this.#controls & ~TEXT_CONTROLS);
    return LAST_BYTES.includes(this.#lastByte) || (!(this.#controls & 1) && kinds * BYTES_PER_KIND < this.#size);
  }

  /** Any bytes can be read as UTF-16 too, so what `writeDecoded` got must have spaces and few odd characters. */
  get isWideText(): boolean {
    return this.#noText <= MOST_NO_TEXT * this.#characters && (this.#hasSpace || this.isAscii);
  }
}

/** DOS shows control characters as arrows, faces and the like. This turns them into spaces. */
export function withoutGlyphs(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte) => (byte < 32 && byte !== 10 && byte !== 13) || byte === 0x7F ? 32 : byte);
}

/** Whether the input has lines, and most of it is plausible in some encoding. */
export function isPlausible({ binary, runs, size, lineEnds: { lf, crlf } }: Report): boolean {
  const unfit = runs.filter(({ confidence, runnerUp }) => confidence === "low" && runnerUp === null);
  return !binary && (lf + crlf) * LONGEST_USUAL_LINE >= size &&
    2 * unfit.reduce((sum, run) => sum + run.size, 0) < size;
}
