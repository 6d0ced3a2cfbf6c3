/** Spells UTF-8 text as the content of CLIXML strings. It makes no JavaScript strings, which would swell the heap. */

const [LF, CR] = [0x0a, 0x0d];
const HEX_DIGITS = new TextEncoder().encode("0123456789ABCDEF");

/** Markup is handed on in pieces of about this many bytes. */
const PIECE_SIZE = 64 * 1024;
/** Room for what may be added to a full piece: one character, or the tags at the end of a batch. */
const PIECE_MARGIN = 256;

/** Printable ASCII, less what is special to XML or to the escapes themselves. */
const IS_LITERAL = Uint8Array.from(
  { length: 256 },
  (_, byte) => Number(byte >= 0x20 && byte < 0x7f && !"<>&_".includes(String.fromCharCode(byte))),
);

/** The code point whose sequence of `length` bytes starts at `at`, or -1 if that is not valid UTF-8. */
function codePointAt(text: Uint8Array, at: number, length: number): number {
  const lead = text[at]!;
  if (lead < 0x80) return lead;
  if (lead < 0xc2 || lead > 0xf4 || at + length > text.length) return -1;
  let point = lead & (0x7f >> length);
  for (let index = at + 1; index < at + length; index++) {
    if (!isContinuation(text[index]!)) return -1;
    point = point << 6 | text[index]! & 0x3f;
  }
  const isOverlong = point < (length === 4 ? 0x10000 : length === 3 ? 0x800 : 0x80);
  return isOverlong || point > 0x10ffff || (point >= 0xd800 && point < 0xe000) ? -1 : point;
}

export function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** How many bytes the line end at `at` has, or 0. CR CR LF is what Windows makes of a CRLF written in text mode. */
function lineEndAt(text: Uint8Array, at: number): number {
  const returns = text[at] !== CR ? 0 : text[at + 1] !== CR ? 1 : 2;
  return text[at + returns] === LF ? returns + 1 : 0;
}

/** One piece of markup, in a buffer that is used again and again. */
export class Markup {
  readonly #bytes = new Uint8Array(PIECE_SIZE + PIECE_MARGIN);
  #length = 0;

  get isFull(): boolean {
    return this.#length >= PIECE_SIZE;
  }

  /** Empties it. The result is valid until more is added. */
  take(): Uint8Array {
    const piece = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return piece;
  }

  addAscii(markup: string): void {
    for (let index = 0; index < markup.length; index++) this.#bytes[this.#length++] = markup.charCodeAt(index);
  }

  /**
   * Adds `text` from `start` on, and returns where it stopped: at the end, when full, or at a byte that is not UTF-8.
   * A line end starts the next string, unless it is the last thing in `text`.
   */
  addText(text: Uint8Array, start: number): number {
    let at = start;
    while (at < text.length && !this.isFull) {
      const byte = text[at]!;
      if (IS_LITERAL[byte]) {
        this.#bytes[this.#length++] = byte;
        at++;
        continue;
      }
      const lineEnd = byte <= CR ? lineEndAt(text, at) : 0;
      if (lineEnd > 0) {
        at += lineEnd;
        if (at < text.length) this.addAscii("</S><S>");
        continue;
      }
      const length = byte < 0x80 ? 1 : Math.clz32(~byte << 24);
      const point = codePointAt(text, at, length);
      if (point < 0) break;
      if (point > 0xffff) this.#addUnit(0xd7c0 + (point >> 10));
      this.#addUnit(point > 0xffff ? 0xdc00 + (point & 0x3ff) : point);
      at += length;
    }
    return at;
  }

  /** A UTF-16 unit, as `_xHHHH_`. */
  #addUnit(unit: number): void {
    this.addAscii("_x");
    for (let shift = 12; shift >= 0; shift -= 4) this.#bytes[this.#length++] = HEX_DIGITS[unit >> shift & 15]!;
    this.addAscii("_");
  }
}
