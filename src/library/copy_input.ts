/** Runs the copy loop for every call of the library, once the types of its options are checked. */

import { copy, type Destination, destinationFor } from "../io/copy.ts";
import { Output } from "../io/output.ts";
import { streamSink } from "../io/streams.ts";
import type { Notice } from "../text/errors.ts";
import { type ByteSource, openSource, savedInput } from "./input.ts";
import { holdUntil, isNodeWritable, nodeSink } from "./node_streams.ts";
import { type CheckedOutput, refuseLocked } from "./outputs.ts";
import type { TeeOptions, TeeResult } from "./types.ts";
import { inLibraryTerms, rewordError, rewordingErrors } from "./wording.ts";

export interface CopyInputOptions extends TeeOptions {
  /** Somebody waits for each part of the result, so a pause in the input should release what is held. */
  isLive?: boolean;
}

export async function copyInput(
  input: ByteSource,
  outputs: readonly CheckedOutput[],
  options: CopyInputOptions,
): Promise<TeeResult> {
  const { signal, outputError, onNotice, isLive = false } = options;
  const streams = [input, ...outputs.map(({ writable }) => writable)];
  const [core, saved] = outputs.some(({ text }) => text)
    ? await holdUntil(streams, Promise.all([import("../text/core.ts"), savedInput(input)]))
    : [];
  const decoding = rewordingErrors(() => core?.resolveDecoding(options));
  const forms = rewordingErrors(() => outputs.map(({ text }) => text && core!.resolveTextForm(text, decoding!.locale)));

  refuseLocked(outputs);
  const source = openSource(input, isLive);
  source.saved = saved;
  let inputFailure: { error: unknown } | undefined;
  const destinations = outputs.map(({ writable, preventClose = false }, index): Destination => {
    const sink = isNodeWritable(writable) ? nodeSink(writable, preventClose) : streamSink(writable, preventClose);
    const output = new Output(`output ${index}`, {
      ...sink,
      close: (error) => sink.close!(rewordError(error) ?? inputFailure?.error),
    });
    output.sink.readerGone!().catch((error) => output.fail(error));
    return destinationFor(output, [0], forms[index], core);
  });

  const endAll = (reason: unknown): void => {
    source.stop(reason);
    destinations.forEach(({ output }) => output.abandon(reason));
  };
  const onAbort = (): void => endAll(signal!.reason);
  const notices: Notice[] = [];
  const notify = (told: Notice): void => {
    const notice = { ...told, message: inLibraryTerms(told.message) };
    notices.push(notice);
    onNotice?.(notice);
  };
  signal?.addEventListener("abort", onAbort);
  if (signal?.aborted) onAbort();
  try {
    await copy([source], destinations, {
      text: core && { core, decoding: decoding!, notify },
      isSequential: outputError === "exit",
      onFailure: (_, error) => outputError === "exit" && endAll(error),
      onReadError: (error) => inputFailure = { error },
    });
    signal?.throwIfAborted();
    if (inputFailure) throw inputFailure.error;
  } catch (error) {
    endAll(error);
    throw error;
  } finally {
    signal?.removeEventListener("abort", onAbort);
    source.stop();
  }
  const results = destinations.map(({ output: { failure, bytesWritten } }) => ({
    ok: !failure,
    bytesWritten,
    ...failure,
  }));
  return { outputs: results, notices };
}

/** Hands all that one output would get to `write`, and rejects if that output fails. */
export async function readThrough(
  input: ByteSource,
  text: CheckedOutput["text"],
  options: TeeOptions,
  write: (bytes: Uint8Array) => void,
): Promise<Notice[]> {
  const writable = new WritableStream({ write });
  const { outputs: [result], notices } = await copyInput(input, [{ writable, text }], options);
  if (!result!.ok) throw result!.error;
  return notices;
}
