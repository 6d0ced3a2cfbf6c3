/** All that text mode needs, behind one dynamic import, since each such import slows the start. */

import type { Locale } from "./encodings/locales.ts";
import { hints } from "./options/resolve.ts";
import { file_ending } from "./wasm.ts";

export { Decoder } from "./decode/decoder.ts";
export { Encoder } from "./encode/encoder.ts";
export { ASCII, bom, describeEncoding, findEncoding, unitLength, UTF8 } from "./encodings/names.ts";
export { ConversionError } from "./errors.ts";
export { resolveDecoding, resolveTextForm } from "./options/resolve.ts";

/**
 * The encoding in which a file ends, which is `ASCII` if nothing says more, and how many bytes its last UTF-16 or
 * UTF-32 unit is short. `tail` is empty if `head` is all of the file.
 */
export function fileEnding(head: Uint8Array, tail: Uint8Array, locale?: Locale): { page: number; missing: number } {
  return JSON.parse(file_ending(head, tail, hints({ locale })));
}
