/** Converts a file, and compares the result with what is there. */

import { Decoder } from "../text/decoder.ts";
import { Encoder } from "../text/encoder.ts";
import { UTF8 } from "../text/encodings.ts";
import type { ConversionError } from "../text/errors.ts";
import type { Notice } from "../text/notice.ts";
import type { Decoding, TextForm } from "../text/resolve.ts";
import type { Original } from "./original.ts";

/** The bytes may lie in the core's memory, and are valid only until the next call into that. */
export type Write = (bytes: Uint8Array) => void;

export interface Conversion {
  notices: Notice[];
  /** What ended it early, under strict errors. */
  error?: ConversionError;
}

/** Writes no BOM. A file never pauses or stalls, so this needs none of the waiting in the loop for streams. */
export async function convert(
  original: Original,
  decoding: Decoding,
  { page = UTF8, steps = {} }: Partial<TextForm>,
  write: Write,
): Promise<Conversion> {
  const notices: Notice[] = [];
  const decoder = new Decoder(decoding, (notice) => notices.push(notice));
  const encoder = new Encoder(page, steps, decoding, 1);
  const drain = (): ConversionError | undefined => {
    for (let part; (part = encoder.nextPart(decoder));) write(part());
    return encoder.error ?? decoder.error;
  };
  try {
    let error: ConversionError | undefined;
    await original.read((bytes) => {
      decoder.read(bytes);
      encoder.push(decoder, 0);
      return !!(error = drain());
    });
    if (error) return { notices, error };
    decoder.end();
    encoder.push(decoder, 0);
    drain();
    encoder.finish();
    return { error: drain(), notices: [...notices, ...encoder.notices()] };
  } finally {
    encoder.free();
    decoder.free();
  }
}

/** Passes nothing on while the result equals the original. From the first difference, it passes on all of it. */
export class Comparison {
  readonly #original: Original;
  readonly #writeNew: Write | undefined;
  size = 0;
  isDifferent = false;

  constructor(original: Original, writeNew: Write | undefined) {
    this.#original = original;
    this.#writeNew = writeNew;
  }

  write(bytes: Uint8Array): void {
    if (!this.isDifferent && !this.#original.holdsAt(this.size, bytes)) {
      // Passing on the start may call into the core.
      if (this.#writeNew && this.size > 0) bytes = bytes.slice();
      this.#diverge();
    }
    this.size += bytes.length;
    if (this.isDifferent) this.#writeNew?.(bytes);
  }

  end(): void {
    if (!this.isDifferent && this.size !== this.#original.info.size) this.#diverge();
  }

  #diverge(): void {
    this.isDifferent = true;
    if (this.#writeNew && this.size > 0) {
      for (const piece of this.#original.pieces(0, this.size)) this.#writeNew(piece);
    }
  }
}

/**
 * Whether repair and `steps` leave the text as it is. In the file's own code page, comparing bytes does not tell:
 * 932 and 950 have two codes for some characters, and ISO-2022-JP has many ways to shift.
 */
export async function keepsItsText(original: Original, decoding: Decoding, steps: TextForm["steps"]): Promise<boolean> {
  const { createHash } = await import("node:crypto");
  const digestOf = async (isAfter: boolean): Promise<string | undefined> => {
    const hash = createHash("sha256");
    const strict = {
      ...decoding,
      repair: isAfter && decoding.repair,
      fromEol: isAfter ? decoding.fromEol : undefined,
      errors: "strict" as const,
    };
    return (await convert(original, strict, isAfter ? { steps } : {}, (bytes) => hash.update(bytes))).error
      ? undefined
      : hash.digest("hex");
  };
  const before = await digestOf(false);
  return before !== undefined && before === await digestOf(true);
}
