import type { OutputOptions } from "../text/options/given.ts";
import { copyInput } from "./copy_input.ts";
import type { ByteChunk } from "./input.ts";
import { CALL_RULES, readOptions, TEXT_RULES, type WithShortForms } from "./options.ts";
import type { TeeOptions } from "./types.ts";

/** Options for {@linkcode TranscodeStream}. */
export interface TranscodeOptions extends Omit<TeeOptions, "outputError">, Omit<OutputOptions, "text"> {}

/** It is async so that a wrong option errors the stream, and does not throw in the constructor. */
async function transcode(
  input: ReadableStream<ByteChunk>,
  writable: WritableStream<Uint8Array>,
  given: unknown,
): Promise<void> {
  const options = readOptions<TranscodeOptions>(given, { ...CALL_RULES, ...TEXT_RULES });
  await copyInput(input, [{ writable, text: options }], { ...options, isLive: true });
}

/**
 * Turns bytes in any encoding into UTF-8, or into the encoding `to`, with the command's line steps.
 * A wrong option, or a fault under `errors: "strict"`, errors both sides.
 *
 * @example UTF-16 as `cmd /u` writes it
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * const utf16 = new Uint8Array([0x48, 0, 0x69, 0, 0x0d, 0, 0x0a, 0]);
 * const text = new Blob([utf16]).stream().pipeThrough(new TranscodeStream({ eol: "lf" }));
 *
 * equal(await new Response(text).text(), "Hi\n");
 * ```
 */
export class TranscodeStream extends TransformStream<ByteChunk, Uint8Array> {
  /** The converted bytes. */
  declare readonly readable: ReadableStream<Uint8Array>;

  /** Starts converting at once. */
  constructor(options: WithShortForms<TranscodeOptions> = {}) {
    super();
    // A transformer cannot tell a pause in the input from back-pressure, and the copy loop can.
    const input = this.readable;
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
    Object.defineProperty(this, "readable", { value: readable });
    transcode(input, writable, options)
      .catch((error) => Promise.allSettled([input.cancel(error), writable.abort(error)]));
  }
}
