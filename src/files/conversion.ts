/** Converts a file, and compares the result with what is there. */

import { Decoder } from "../text/decode/decoder.ts";
import type { Report } from "../text/decode/report.ts";
import { Encoder } from "../text/encode/encoder.ts";
import { lowByteOf, unitLength, UTF8 } from "../text/encodings/names.ts";
import type { ConversionError, Notice } from "../text/errors.ts";
import type { Decoding, TextForm } from "../text/options/resolved.ts";
import type { Original } from "./original.ts";

/** The bytes may lie in the core's memory, and are valid only until the next call into that. */
export type Write = (bytes: Uint8Array) => void;

type Written = Partial<TextForm>;

export interface Conversion {
  notices: Notice[];
  /** What ended it early, under strict errors. */
  error?: ConversionError;
}

/** Writes no BOM. A file never pauses or stalls, so this needs none of the waiting in the loop for streams. */
export async function convert(
  original: Original,
  decoding: Decoding,
  form: Written,
  write: Write,
): Promise<Conversion> {
  const notices: Notice[] = [];
  const decoder = new Decoder(decoding, (notice) => notices.push(notice));
  const encoder = new Encoder(form.page ?? UTF8, form.steps ?? {}, decoding, 1);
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
  size = 0;
  #isDifferent = false;

  constructor(private readonly original: Original, private readonly writeNew: Write | undefined) {}

  write(bytes: Uint8Array): void {
    if (!this.#isDifferent && !this.original.holdsAt(this.size, bytes)) this.#diverge();
    this.size += bytes.length;
    if (this.#isDifferent) this.writeNew?.(bytes);
  }

  /** Ends the result, and says whether it equals the original. */
  endsAlike(): boolean {
    if (!this.#isDifferent && this.size !== this.original.info.size) this.#diverge();
    return !this.#isDifferent;
  }

  #diverge(): void {
    this.#isDifferent = true;
    if (this.writeNew) { for (const piece of this.original.pieces(0, this.size)) this.writeNew(piece); }
  }
}

/** Counts the line ends of text in any encoding. */
export class LineEndCount {
  readonly #ends = { lf: 0, crlf: 0, crcrlf: 0, cr: 0 };
  #lastCrs = 0;

  constructor(private readonly page: number) {}

  /** `bytes` are whole units. */
  write(bytes: Uint8Array): void {
    const unit = unitLength(this.page);
    let crs = this.#lastCrs;
    for (let at = lowByteOf(this.page); at < bytes.length; at += unit) {
      const code = unit > 1 && bytes[at ^ 1] ? 0 : bytes[at];
      if (code === 10) this.#ends[crs === 0 ? "lf" : crs === 1 ? "crlf" : "crcrlf"]++;
      else if (code !== 13 && crs > 0) this.#ends.cr += crs;
      crs = code === 13 ? crs + 1 : 0;
    }
    this.#lastCrs = crs;
  }

  get lineEnds(): Report["lineEnds"] {
    return { ...this.#ends, cr: this.#ends.cr + this.#lastCrs };
  }
}

/**
 * Whether repair and `steps` leave the text as it is. In the file's own code page, comparing bytes does not tell:
 * 932 and 950 have two codes for some characters, and ISO-2022-JP has many ways to shift.
 */
export async function keepsItsText(original: Original, decoding: Decoding, steps: TextForm["steps"]): Promise<boolean> {
  const { createHash } = await import("node:crypto");
  const digestOf = async (how: Partial<Decoding>, form: Written): Promise<string | undefined> => {
    const hash = createHash("sha256");
    const { error } = await convert(original, { ...decoding, ...how, errors: "strict" }, form, (it) => hash.update(it));
    return error ? undefined : hash.digest("hex");
  };
  const before = await digestOf({ repair: false, fromEol: undefined }, {});
  return before !== undefined && before === await digestOf({}, { steps });
}
