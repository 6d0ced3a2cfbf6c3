/** All that text mode needs, behind one dynamic import, which is the dearest part of starting. */

import type { Locale } from "./locales.ts";
import { file_ending, hints } from "./wasm.ts";

export { Decoder } from "./decoder.ts";
export { Encoder } from "./encoder.ts";
export { ASCII, bom, describeEncoding, findEncoding, unitLength, UTF8 } from "./encodings.ts";
export { ConversionError } from "./errors.ts";
export { resolveDecoding, resolveTextForm } from "./resolve.ts";

export interface FileEnding {
  /** `ASCII` if nothing says more. */
  page: number;
  /** How many bytes the last UTF-16 or UTF-32 unit is short. */
  missing: number;
}

/** The encoding in which a file ends. `tail` is empty if `head` is all of it. */
export function fileEnding(head: Uint8Array, tail: Uint8Array, locale: Locale | undefined): FileEnding {
  return JSON.parse(file_ending(head, tail, hints({ locale })));
}
