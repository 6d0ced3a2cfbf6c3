/** Sinks for standard output, standard error, pipes and devices. */

import { hasLibc } from "../host/ffi.ts";
import { close, enlargePipe, sync, write, writeInThread, writeWithoutWaiting } from "../host/posix/descriptors.ts";
import { BRIEFLY_MS, HUNG_UP, isReady, whenReady, WRITABLE } from "../host/posix/poll.ts";
import { IS_LINUX, statOf } from "../host/system.ts";
import { type Bytes, ByteStore, type Sink } from "./output.ts";

/** A pipe that polls as writable takes this much without blocking. */
const SURE_WRITE = IS_LINUX ? 4096 : 512;
const WRITES_UNTIL_BULK = 8;

/** Loops over short writes. */
export async function writeAll(bytes: Bytes, write: (rest: Uint8Array) => Promise<number> | number): Promise<void> {
  const { length } = bytes();
  for (let done = 0; done < length;) done += await write(bytes().subarray(done));
}

/**
 * Writes to a POSIX descriptor. Deno's own standard output has a line buffer, which loses count of
 * what it wrote when the descriptor is non-blocking. Whatever may block runs in another thread.
 */
export class DescriptorSink implements Sink {
  readonly #fd: number;
  readonly #syncs: boolean;
  #largeWrites = 0;
  /** Only a write on this thread can say why it fails, so the first is one, and any after a failure. */
  #isSuspect = true;

  constructor(fd: number, syncs = false) {
    this.#fd = fd;
    this.#syncs = syncs;
  }

  async write(bytes: Bytes): Promise<void> {
    const isLarge = bytes().length > SURE_WRITE;
    if (isLarge && ++this.#largeWrites === WRITES_UNTIL_BULK) enlargePipe(this.#fd);
    await writeAll(bytes, (rest) => this.#writeSome(rest));
    if (this.#syncs && !sync(this.#fd)) throw new Error("Cannot force the data to disk");
  }

  /** Takes the cheapest way that is sure not to block this thread. */
  async #writeSome(bytes: Uint8Array): Promise<number> {
    const fd = this.#fd;
    const isLarge = bytes.length > SURE_WRITE && !this.#isSuspect;
    const atOnce = isLarge ? writeWithoutWaiting(fd, bytes) : -1;
    if (atOnce > 0) return atOnce;
    if (!isReady(fd, WRITABLE)) {
      if (!isReady(fd, WRITABLE, BRIEFLY_MS)) await whenReady(fd, WRITABLE);
      return 0;
    }
    const count = isLarge ? await writeInThread(fd, bytes) : write(fd, bytes.subarray(0, SURE_WRITE));
    this.#isSuspect = count < 0;
    return Math.max(count, 0);
  }

  readerGone(): Promise<unknown> {
    // macOS says that a device has hung up at once, and a socket as soon as its peer stops writing.
    const info = statOf(`/dev/fd/${this.#fd}`);
    const canTell = !info || info.isFifo || (info.isSocket && IS_LINUX);
    return canTell ? whenReady(this.#fd, HUNG_UP) : new Promise(() => {});
  }

  close(): void {
    if (this.#fd > 2) close(this.#fd);
  }
}

export function writerSink(writer: Pick<Deno.FsFile, "write">): Sink {
  return { write: (bytes) => writeAll(bytes, (rest) => writer.write(rest)) };
}

/** A Windows console throws on invalid UTF-8, so it gets text even when the input is binary. */
export function consoleSink(show: (text: string) => Promise<void> | void): Sink {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return { write: (bytes) => show(decoder.decode(bytes(), { stream: true })), close: () => show(decoder.decode()) };
}

export function standardSink(fd: 1 | 2, isConsole: boolean, syncs = false): Sink {
  if (hasLibc) return new DescriptorSink(fd, syncs);
  const sink = writerSink(fd === 1 ? Deno.stdout : Deno.stderr);
  if (!isConsole) return sink;
  return consoleSink((text) => {
    const encoded = new TextEncoder().encode(text);
    return sink.write(() => encoded);
  });
}

/** For writes that finish later. They get a copy of the bytes, since WASM memory could move meanwhile. */
export function copyingSink(write: (bytes: Uint8Array) => Promise<void>, close: Sink["close"]): Sink {
  const store = new ByteStore();
  return { write: (bytes) => write(store.put(0, bytes())), close };
}
