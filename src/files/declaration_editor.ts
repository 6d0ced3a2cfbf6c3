/** Keeps what a file says of its own encoding true, while the file goes by in its new encoding. */

import {
  byteString,
  type Declaration,
  type DeclarationKind,
  declarationsIn,
  kindsFor,
} from "../text/encodings/declarations.ts";
import { encodingName, isCodePage, lowByteOf, unitLength, webLabel } from "../text/encodings/names.ts";
import type { Comparison } from "./conversion.ts";

/** In bytes. This much is searched at once, and the last `OVERLAP` again with the next. */
const WINDOW = 128 * 1024;
const OVERLAP = 4096;
/** XML that names no encoding is in UTF-8. */
const BARE_XML = /^<\?xml\s+version\s*=\s*["'][\d.]+["'](?![^>]*encoding)/;
const SERIALIZED_STRING = /\bs:(\d+):\\?"/g;

function joined(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0]!;
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((offset, part) => (whole.set(part, offset), offset + part.length), 0);
  return whole;
}

/** PHP writes each string behind its length in bytes, and cannot read one whose length is wrong. */
function hasWrongLength(text: string): boolean {
  if (!text.includes("s:")) return false;
  return [...text.matchAll(SERIALIZED_STRING)].some(({ 0: lead, 1: digits, index }) => {
    const length = Number(digits);
    const raw = text.substring(index + lead.length, index + lead.length + 2 * length + 3);
    // A dump of a database has backslashes that do not count.
    const fits = [raw, raw.replace(/\\(.)/g, "$1")].some((it) => it.startsWith('";', length));
    return !fits && /[^\0-\x7F]/.test(raw.slice(0, length));
  });
}

/** What is written, and whether it is all ASCII. */
export interface Target {
  page: number;
  hasBom: boolean;
  isAscii: boolean;
}

function newName(spelling: DeclarationKind["spelling"], old: string, { page, hasBom }: Target): string {
  const isWide = unitLength(page) > 1;
  // The readers of the other kinds take UTF-16 by its BOM, or not at all.
  if (isWide && spelling !== "web") return old;
  if (spelling === "number") return String(page);
  const own = encodingName(page);
  const usual = isWide && hasBom ? own.slice(0, -2) : own.replace(/^(?=\d)/, "cp").replace(/^ascii/, "us-ascii");
  const name = spelling === "web" && !isWide ? webLabel(page) ?? usual : usual;
  return /^[A-Z]/.test(old) ? name.toUpperCase() : name;
}

export class DeclarationEditor {
  /** Such as `meta charset ISO-8859-1 -> UTF-8`. */
  readonly edits = new Set<string>();
  /** Why the file may not work in its new encoding. */
  obstacle?: string;
  /** About a declaration that was left, and may have become false. */
  warning?: string;
  /** The start of the text, with one character for each unit. */
  head?: string;
  readonly #unit: number;
  readonly #lowByte: number;
  #kinds?: DeclarationKind[];
  #held: Uint8Array[] = [];
  #heldLength = 0;

  constructor(private readonly file: string, private readonly target: Target, private readonly next: Comparison) {
    this.#unit = unitLength(target.page);
    this.#lowByte = lowByteOf(target.page);
  }

  write(bytes: Uint8Array): void {
    this.#held.push(bytes.slice());
    if ((this.#heldLength += bytes.length) >= WINDOW) this.#passOn(OVERLAP);
  }

  end(): void {
    this.#passOn(0);
  }

  #textOf(bytes: Uint8Array): string {
    if (this.#unit === 1) return byteString(bytes);
    const narrow = new Uint8Array(bytes.length / this.#unit);
    for (let at = 0; at < bytes.length; at++) {
      narrow[Math.floor(at / this.#unit)]! |= at % this.#unit === this.#lowByte ? bytes[at]! : bytes[at]! && 0x80;
    }
    return byteString(narrow);
  }

  #bytesOf(name: string): Uint8Array {
    const bytes = new Uint8Array(name.length * this.#unit);
    for (let at = 0; at < name.length; at++) bytes[at * this.#unit + this.#lowByte] = name.charCodeAt(at);
    return bytes;
  }

  /** ASCII is right under the name of any 8-bit encoding. */
  #isFalse({ page }: Declaration): boolean {
    return page !== this.target.page && (!this.target.isAscii || unitLength(page) > 1 || this.#unit > 1);
  }

  #passOn(kept: number): void {
    const bytes = joined(this.#held);
    const text = this.#textOf(bytes);
    this.head ??= text;
    const kinds = this.#kinds ?? kindsFor(text, this.file);
    this.#kinds = kinds.filter(({ isAnywhere }) => isAnywhere);
    const parts: Uint8Array[] = [];
    let done = 0;
    const replace = (index: number, old: string, fresh: string): void => {
      parts.push(bytes.subarray(done * this.#unit, index * this.#unit), this.#bytesOf(fresh));
      done = index + old.length;
    };
    const bare = this.head === text && isCodePage(this.target.page) && !this.target.isAscii && BARE_XML.exec(text);
    if (bare) {
      const name = newName("web", "", this.target);
      replace(bare[0].length, "", ` encoding="${name}"`);
      this.edits.add(`XML declaration -> ${name}`);
    }
    for (const declaration of declarationsIn(text, kinds)) {
      const { kind, name, index } = declaration;
      // A name at the very end may be cut short, and is seen again.
      if (!this.#isFalse(declaration) || index < done || index > text.length - kept / 16) continue;
      if (kind.isIndirect) this.warning ??= `a ${kind.what} in it still says ${name}; see whether that is true`;
      else if (!kind.spelling) this.obstacle ??= `its ${kind.what} says ${name}, which would no longer be true`;
      const fresh = kind.spelling ? newName(kind.spelling, name, this.target) : name;
      if (fresh === name) continue;
      this.edits.add(`${kind.what} ${name} -> ${fresh}`);
      replace(index, name, fresh);
    }
    if (hasWrongLength(text)) this.obstacle ??= "it holds PHP's serialized strings, whose lengths would be wrong";
    const edited = joined([...parts, bytes.subarray(done * this.#unit)]);
    this.next.write(edited.subarray(0, edited.length - kept));
    [this.#held, this.#heldLength] = [[edited.subarray(edited.length - kept)], kept];
  }
}
