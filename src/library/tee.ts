import { copyInput } from "./copy_input.ts";
import type { ByteSource } from "./input.ts";
import type { NodeWritable } from "./node_streams.ts";
import { readOptions, TEE_RULES, type WithShortForms } from "./options.ts";
import { readOutputs } from "./outputs.ts";
import type { TeeOptions, TeeOutput, TeeResult } from "./types.ts";

/** A {@linkcode TeeOutput} whose stream is one of Node.js. */
export interface NodeOutput extends Omit<TeeOutput, "writable"> {
  /** Where to write. */
  writable: NodeWritable;
}

/**
 * Copies bytes to several outputs, each as bytes or as text. The input is decoded once, and is
 * read no faster than the slowest output writes.
 *
 * An output that fails shows in the result. The call rejects only for a wrong option, an error in the
 * input, or an abort.
 *
 * @example Keep the bytes, and a clean log beside them
 * ```ts
 * import { deepStrictEqual } from "node:assert/strict";
 *
 * const [raw, log] = [new TransformStream(), new TransformStream()];
 * const saved = Promise.all([raw, log].map(({ readable }) => new Response(readable).text()));
 *
 * const input = new Blob(["\x1b[31mfail\x1b[0m\r\n"]).stream();
 * const { outputs } = await tee(input, [raw.writable, { writable: log.writable, plain: true, eol: "lf" }]);
 *
 * deepStrictEqual(await saved, ["\x1b[31mfail\x1b[0m\r\n", "fail\n"]);
 * deepStrictEqual(outputs[1], { ok: true, bytesWritten: 5 });
 * ```
 */
export async function tee(
  input: ByteSource,
  outputs: readonly (WritableStream<Uint8Array> | NodeWritable | WithShortForms<TeeOutput | NodeOutput>)[],
  options: WithShortForms<TeeOptions> = {},
): Promise<TeeResult> {
  const checked = readOptions(options, TEE_RULES);
  return await copyInput(input, readOutputs(outputs, options ?? {}), { ...checked, isLive: true });
}
