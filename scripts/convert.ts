/** The core without any I/O, for scripts that convert very many small samples. */

import { Buffer } from "node:buffer";
import { Decoder, Encoder, resolveDecoding } from "../src/text/core.ts";
import type { InputOptions } from "../src/text/options/given.ts";
import type { SavedInput } from "../src/text/options/resolved.ts";

/** With `isSaved` the input is judged whole, as a file is, and else as a stream. */
type Options = InputOptions & { isSaved?: boolean };

/** Lets the detector read ahead in `bytes`, as in a file. */
export function asSaved(bytes: Uint8Array): SavedInput {
  return {
    peek: (offset, into) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).subarray(offset).copy(into),
  };
}

/** Undefined if `errors` is strict and something does not fit. */
export function convert(
  input: Uint8Array,
  options: Options,
  page = 65001,
  notify: () => void = () => {},
): Uint8Array | undefined {
  const decoding = { ...resolveDecoding(options), saved: options.isSaved ? asSaved(input) : undefined };
  const decoder = new Decoder(decoding, notify);
  const encoder = new Encoder(page, {}, decoding, 1);
  const parts: Uint8Array[] = [];
  const drain = (): void => {
    for (let part; (part = encoder.nextPart(decoder));) parts.push(part().slice());
  };
  for (const feed of [() => decoder.read(input), () => decoder.end()]) {
    feed();
    encoder.push(decoder, 0);
    drain();
  }
  encoder.finish();
  drain();
  const failed = decoder.error ?? encoder.error;
  decoder.free();
  encoder.free();
  return failed ? undefined : Buffer.concat(parts);
}

export function decode(input: Uint8Array, options: Options = {}, notify?: () => void): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(convert(input, options, 65001, notify));
}

/** Undefined if the page lacks a character, unless `errors` says otherwise. */
export function encode(text: string, page: number, errors: InputOptions["errors"] = "strict"): Uint8Array | undefined {
  return convert(new TextEncoder().encode(text), { from: "utf-8", errors }, page);
}
