/** The library's `tee`: its types, and the call. */

import type { Notice } from "../text/notice.ts";
import type { InputOptions, OutputOptions } from "../text/options.ts";
import { copyInput } from "./copy_input.ts";
import type { ByteSource } from "./input.ts";
import { readOptions, TEE_RULES, type WithShortForms } from "./options.ts";
import { readOutputs } from "./outputs.ts";

/**
 * An output, and the form in which it is written. It gets the bytes unchanged unless a text option is set on the object
 * itself. Keys that are no options, such as a `name`, are left alone.
 */
export interface TeeOutput extends OutputOptions {
  /** Where to write. */
  writable: WritableStream<Uint8Array>;
  /** Leave the stream open at the end, as standard output should be. */
  preventClose?: boolean;
}

/** Options for {@linkcode tee}. The input options matter to text outputs only. */
export interface TeeOptions extends InputOptions {
  /**
   * When an output fails: go on with the others (`"warn"`), or end them all (`"exit"`).
   * @default {"warn"}
   */
  outputError?: "warn" | "exit";
  /** Cancels the input, aborts the outputs, and makes the call reject with the signal's reason. */
  signal?: AbortSignal;
  /** Hears each notice as soon as it is known. */
  onNotice?: (notice: Notice) => void;
}

/** What became of one output. */
export interface OutputResult {
  /** Whether it got everything. */
  ok: boolean;
  /** How many bytes it took. */
  bytesWritten: number;
  /** Why not, if it is not `ok`. */
  error?: unknown;
}

/** What {@linkcode tee} resolves to. */
export interface TeeResult {
  /** In the order in which they were given. */
  outputs: OutputResult[];
  /** What could not be carried over, or had to be guessed. */
  notices: Notice[];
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
  outputs: readonly (WritableStream<Uint8Array> | WithShortForms<TeeOutput>)[],
  options: WithShortForms<TeeOptions> = {},
): Promise<TeeResult> {
  const checked = readOptions(options, TEE_RULES);
  return await copyInput(input, readOutputs(outputs, options ?? {}), { ...checked, isLive: true });
}
