/** Web Streams as sources and sinks. */

import type { Sink } from "./output.ts";
import { CHUNK_SIZE, PulledSource, type Source } from "./source.ts";

/** Reads a byte stream into two buffers in turn, which leaves no garbage. */
export function byteStreamSource(stream: ReadableStream<Uint8Array<ArrayBuffer>>): Source {
  const reader = stream.getReader({ mode: "byob" });
  const buffers = [new ArrayBuffer(CHUNK_SIZE), new ArrayBuffer(CHUNK_SIZE)];
  return new PulledSource({
    async pull() {
      const { done, value } = await reader.read(new Uint8Array(buffers.shift()!));
      if (done) return null;
      buffers.push(value.buffer);
      return value;
    },
    release: () => void reader.cancel().catch(() => {}),
  });
}

/** Each chunk is the stream's to keep. */
export function streamSink(stream: WritableStream<Uint8Array>, preventClose: boolean): Sink {
  const writer = stream.getWriter();
  return {
    write: (bytes) => writer.write(bytes().slice()),
    readerGone: () => writer.closed,
    async close(error) {
      const ending = preventClose ? undefined : error === undefined ? writer.close() : writer.abort(error);
      writer.releaseLock();
      await ending;
    },
  };
}
