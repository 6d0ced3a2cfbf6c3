/** What `tee` takes and gives. The other calls derive their options from these. */

import type { Notice } from "../text/errors.ts";
import type { InputOptions, OutputOptions } from "../text/options/given.ts";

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
