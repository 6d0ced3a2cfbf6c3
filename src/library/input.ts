/** Turns whatever holds bytes into a source for the copy loop. */

import { CHUNK_SIZE, PulledSource, type Source } from "../io/source.ts";
import type { SavedInput } from "../text/options/resolved.ts";
import { describeValue, isObject, tagOf } from "./values.ts";

/** Bytes that are all at hand. A view, such as a `Uint8Array` or a `DataView`, gives just the bytes that it covers. */
export type ByteChunk = ArrayBufferLike | ArrayBufferView | Blob;

/** Bytes in any form that the library takes. A Node.js stream is an async iterable. */
export type ByteSource = ByteChunk | ReadableStream<ByteChunk> | AsyncIterable<ByteChunk>;

/** What a stream's reader and an iterator have in common. */
interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(reason: unknown): Promise<unknown>;
}

const CHUNK_FORMS = "a Uint8Array or other view, an ArrayBuffer or a Blob";

/** The detector cannot wait while it reads ahead, so it sees the whole of a Blob only if that is in memory. */
const LARGEST_HELD_BLOB = 64 * 1024 * 1024;

/** Tags serve in place of `instanceof`, which fails for a value from an iframe or a test runner's sandbox. */
function asChunk(value: unknown): Uint8Array | Blob | undefined {
  // A Node.js Buffer gets a new view too, since its `slice` does not copy, and an output keeps what it is given.
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const tag = tagOf(value);
  if (tag === "ArrayBuffer" || tag === "SharedArrayBuffer") return new Uint8Array(value as ArrayBufferLike);
  return tag === "Blob" || tag === "File" ? value as Blob : undefined;
}

function streamChunks(stream: ReadableStream<unknown>): Chunks {
  const reader = stream.getReader();
  return {
    next: () => reader.read(),
    cancel(reason) {
      const cancelled = reader.cancel(reason);
      reader.releaseLock();
      return cancelled;
    },
  };
}

function iteratorChunks(iterator: AsyncIterator<unknown> | Iterator<unknown>): Chunks {
  let hasEnded = false;
  return {
    async next() {
      const result = await iterator.next();
      hasEnded = result.done === true;
      return result;
    },
    cancel: async () => hasEnded || await iterator.return?.(),
  };
}

function chunksOf(input: unknown): Chunks {
  const whole = asChunk(input);
  if (whole) return whole instanceof Uint8Array ? iteratorChunks([whole].values()) : streamChunks(whole.stream());
  if (isObject(input) && "getReader" in input) return streamChunks(input as ReadableStream<unknown>);
  if (isObject(input) && Symbol.asyncIterator in input) {
    return iteratorChunks((input as AsyncIterable<unknown>)[Symbol.asyncIterator]());
  }
  throw new TypeError(
    `The input must be ${CHUNK_FORMS}, or a stream or async iterable of those, not ${describeValue(input)}`,
  );
}

/** A large chunk is cut up, so that WASM memory stays small. */
async function* piecesOf(chunks: Chunks): AsyncGenerator<Uint8Array, null> {
  for (let result; !(result = await chunks.next()).done;) {
    const chunk = asChunk(result.value);
    if (!chunk) {
      throw new TypeError(`Each chunk of the input must be ${CHUNK_FORMS}, not ${describeValue(result.value)}`);
    }
    const isView = chunk instanceof Uint8Array;
    for (let start = 0, size = isView ? chunk.length : chunk.size; start < size; start += CHUNK_SIZE) {
      const end = start + CHUNK_SIZE;
      yield isView ? chunk.subarray(start, end) : new Uint8Array(await chunk.slice(start, end).arrayBuffer());
    }
  }
  return null;
}

/** Undefined for a stream, which is judged as it comes. */
export async function savedInput(input: ByteSource): Promise<SavedInput | undefined> {
  const whole = asChunk(input);
  if (!whole) return undefined;
  const bytes = whole instanceof Uint8Array ? whole : await bytesIfSmall(whole);
  if (!bytes) return {};
  return {
    peek(offset, into) {
      const part = bytes.subarray(offset, offset + into.length);
      into.set(part);
      return part.length;
    },
  };
}

/** A Blob that cannot be read fails again in the copy, which then aborts the outputs. */
async function bytesIfSmall(blob: Blob): Promise<Uint8Array | undefined> {
  if (blob.size > LARGEST_HELD_BLOB) return undefined;
  return await blob.arrayBuffer().then((buffer) => new Uint8Array(buffer), () => undefined);
}

/**
 * Starts reading `input`, which locks it if it is a stream.
 *
 * At a pause in the input, the decoder settles doubtful bytes on the evidence so far, so that a prompt shows. That is
 * worth its price only if `isLive`: somebody waits for each part of the result, and more input may be slow to come.
 */
export function openSource(input: ByteSource, isLive: boolean): Source {
  const chunks = chunksOf(input);
  const pieces = piecesOf(chunks);
  return new PulledSource({
    pull: async () => (await pieces.next()).value,
    // The outcome of the copy is settled by now, and a failure to cancel must not replace it.
    release: (reason) => void chunks.cancel(reason).catch(() => {}),
    neverPauses: !isLive || asChunk(input) !== undefined,
  });
}
