/** The core without any I/O, for scripts that convert very many small samples. */

import { Buffer } from "node:buffer";
import { Decoder, Encoder, resolveDecoding } from "../src/text/core.ts";
import type { InputOptions } from "../src/text/options/given.ts";

/** Undefined if `errors` is strict and something does not fit. */
export function convert(
  input: Uint8Array,
  options: InputOptions,
  page = 65001,
  notify: () => void = () => {},
): Uint8Array | undefined {
  const decoding = resolveDecoding(options);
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

export function decode(input: Uint8Array, options: InputOptions = {}, notify?: () => void): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(convert(input, options, 65001, notify));
}

/** Undefined if the page lacks a character, unless `errors` says otherwise. */
export function encode(text: string, page: number, errors: InputOptions["errors"] = "strict"): Uint8Array | undefined {
  return convert(new TextEncoder().encode(text), { from: "utf-8", errors }, page);
}
