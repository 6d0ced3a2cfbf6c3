/** Garbles real messages the way that programs do, for the measurements of repair. */

import { decode, encode } from "../convert.ts";

/** A right line, and what a misreading made of it. */
export interface Garbled {
  right: string;
  garbled: string;
}

const EAST_ASIAN = [932, 936, 949, 950];
const pairs = new Map<string, string>();

function readPair(pair: Uint8Array, page: number): string {
  const key = [page, ...pair].join();
  if (!pairs.has(key)) pairs.set(key, decode(pair, { from: String(page), errors: "replace" }));
  return pairs.get(key)!;
}

/** Windows gives one stand-in for a pair that an East Asian page lacks, whatever its second byte is. */
function readAsWindowsDoes(bytes: Uint8Array, page: number): { text: string; isLossy: boolean } {
  let [text, isLossy] = ["", false];
  for (let at = 0; at < bytes.length;) {
    const alone = readPair(bytes.subarray(at, ++at), page);
    const read = alone === "\ufffd" ? readPair(bytes.subarray(at - 1, ++at), page) : alone;
    isLossy ||= read.includes("\ufffd");
    text += !read.includes("\ufffd") ? read : page === 932 ? "・" : "?";
  }
  return { text, isLossy };
}

/** The lines that `written` can hold, as `readAs` reads them. Those that lose bytes are kept only if `mayLose`. */
export function misread(lines: string[], written: number, readAs: number, mayLose = false): Garbled[] {
  return lines.flatMap((right) => {
    const bytes = encode(right, written);
    if (!bytes) return [];
    const { text, isLossy } = EAST_ASIAN.includes(readAs)
      ? readAsWindowsDoes(bytes, readAs)
      : { text: decode(bytes, { from: String(readAs), errors: "replace" }), isLossy: false };
    return mayLose || !(isLossy || text.includes("\ufffd")) ? [{ right, garbled: text }] : [];
  });
}

/** Whether `mended` is `right` but for stretches that it marks as lost. */
export function fitsWithLosses(mended: string, right: string): boolean {
  const pieces = mended.split(/[\ufffd?]+/);
  let at = 0;
  return right.startsWith(pieces[0]!) && right.endsWith(pieces.at(-1)!) && pieces.every((piece) => {
    const found = right.indexOf(piece, at);
    at = found + piece.length;
    return found >= 0;
  });
}
