/** Node.js streams, known by their shape, since a browser cannot import node:stream. */

import type { Sink } from "../io/output.ts";
import { isObject } from "./values.ts";

/** What tee uses of a Node.js `Writable`, such as a file's stream, `process.stdout` or an HTTP response. */
export interface NodeWritable {
  /** Is called again only after `callback`. */
  write(chunk: Uint8Array, callback: (error?: Error | null) => void): unknown;
  /** Is called after the last write, unless `preventClose` is set. */
  end(callback: () => void): unknown;
  /** Is called in place of `end` if the copy is cut short. */
  destroy?(error?: Error): unknown;
  /** tee listens for "error" and "close". */
  on(event: string, listener: (error?: Error) => void): unknown;
  /** Undoes `on`. */
  off(event: string, listener: (error?: Error) => void): unknown;
}

export function isNodeWritable(value: unknown): value is NodeWritable {
  return isObject(value) && ["write", "end", "on", "off"].every((key) => typeof Reflect.get(value, key) === "function");
}

/** Node's own `pipe` leaves these two open as well. */
function isStandardStream(stream: NodeWritable): boolean {
  const { process } = globalThis as { process?: { stdout?: unknown; stderr?: unknown } };
  return stream === process?.stdout || stream === process?.stderr;
}

/** Each chunk is the stream's to keep. */
export function nodeSink(stream: NodeWritable, preventClose: boolean): Sink {
  let leave: (error?: Error) => void;
  const gone = new Promise<never>((_, reject) => {
    leave = (error) => reject(error ?? Reflect.get(stream, "errored") ?? new Error("the stream was closed early"));
  });
  const onError = (error?: Error): void => leave(error);
  // A socket passes a boolean to this listener.
  const onClose = (): void => leave();
  stream.on("error", onError);
  stream.on("close", onClose);
  if (Reflect.get(stream, "destroyed")) onClose();
  /** A write is under way or has failed, so an "error" may still come, which would end the process if unheard. */
  let isUnsettled = false;
  const call = (start: (callback: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) => start((error) => error ? reject(error) : resolve()));
  return {
    async write(bytes) {
      isUnsettled = true;
      await call((callback) => stream.write(bytes().slice(), callback));
      isUnsettled = false;
    },
    readerGone: () => gone,
    async close(error) {
      if (preventClose || isStandardStream(stream)) {
        stream.off("close", onClose);
        if (!isUnsettled) stream.off("error", onError);
      } else if (error === undefined) await Promise.race([call((callback) => stream.end(callback)), gone]);
      else stream.destroy?.(error as Error);
    },
  };
}

/**
 * Waits for `loading`, and meanwhile keeps a Node.js stream as it is, or each in an array. With nobody listening, a
 * stream's error ends the process, and a child's output is thrown away when the child exits. The first is the input.
 */
export async function holdUntil<Loaded>(streams: unknown, loading: Promise<Loaded>): Promise<Loaded> {
  const hold = (): void => {};
  const held = [streams].flat().flatMap((stream, index) => {
    const isInput = index === 0 && isObject(stream) && "readableFlowing" in stream;
    const events = isInput ? ["readable", "error"] : isNodeWritable(stream) ? ["error"] : [];
    return events.map((event) => ({ stream: stream as NodeWritable, event }));
  });
  held.forEach(({ stream, event }) => stream.on(event, hold));
  try {
    return await loading;
  } finally {
    held.forEach(({ stream, event }) => stream.off(event, hold));
  }
}
