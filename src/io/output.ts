/** One place that gets a copy, and what has become of it. */

/** Gives the same bytes on each call. Call it again after every `await`: WASM memory may have moved. */
export type Bytes = () => Uint8Array;

/** Bytes in memory that is used again. New arrays or strings would double tee's size before they are collected. */
export class ByteStore {
  bytes: Uint8Array = new Uint8Array();

  /** Keeps the first `offset` bytes, and puts `more` after them. */
  put(offset: number, more: Uint8Array): Uint8Array {
    const [kept, length] = [this.bytes.subarray(0, offset), offset + more.length];
    const fits = length <= kept.buffer.byteLength;
    this.bytes = new Uint8Array(fits ? kept.buffer : new ArrayBuffer(2 * length), 0, length);
    if (!fits) this.bytes.set(kept);
    this.bytes.set(more, offset);
    return this.bytes;
  }
}

export interface Sink {
  /** Writes all of it, or fails. Calls never overlap. */
  write(bytes: Bytes): Promise<void> | void;
  /** Takes what is likely to be written next, in place of the last draft. */
  draft?(bytes: Bytes): Promise<void>;
  /** For a sink that has its own way to decide whether it is still at its start. */
  writeBom?(bom: Uint8Array): Promise<void>;
  /** `error` is what cut the output short, if anything did. */
  close?(error?: unknown): Promise<void> | void;
  /** Settles when the reader of a pipe has gone. */
  readerGone?(): Promise<unknown>;
  /** A write cannot wait for ever on somebody else. */
  readonly neverStalls?: boolean;
}

export class Output {
  readonly name: string;
  readonly sink: Sink;
  /** Written before the first text, or at the end if there was none. */
  bom: Uint8Array | undefined;
  bytesWritten = 0;
  /** What ended it early. */
  failure: { error: unknown } | undefined;
  onFailure: (error: unknown) => void = () => {};
  /** Resolves when the last write is done with its bytes. Never rejects. */
  idle: Promise<void> = Promise.resolve();
  #giveUpWaiting: (() => void) | undefined;
  #closed: Promise<void> | undefined;

  constructor(name: string, sink: Sink) {
    this.name = name;
    this.sink = sink;
  }

  get isOpen(): boolean {
    return this.#closed === undefined;
  }

  /** Starts a write. The output must be idle. */
  write(bytes: Bytes, isDraft = false): void {
    if (!this.isOpen) return;
    this.idle = new Promise((resolve) => {
      this.#giveUpWaiting = resolve;
      this.#write(bytes, isDraft).then(resolve);
    });
  }

  async #write(bytes: Bytes | undefined, isDraft = false): Promise<void> {
    const { bom, sink } = this;
    this.bom = undefined;
    try {
      if (bom) await (sink.writeBom ? sink.writeBom(bom) : sink.write(() => bom));
      if (bytes) await (isDraft ? sink.draft?.(bytes) : sink.write(bytes));
      this.bytesWritten += (bom?.length ?? 0) + (bytes && !isDraft ? bytes().length : 0);
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    if (!this.isOpen) return;
    this.abandon(error);
    this.onFailure(error);
  }

  /** Ends it without a word, and without waiting for a write that may never finish. */
  abandon(error: unknown): void {
    if (!this.isOpen) return;
    this.failure = { error };
    this.#closed = Promise.resolve();
    this.#giveUpWaiting?.();
    (async () => await this.sink.close?.(error))().catch(() => {});
  }

  async close(): Promise<void> {
    await this.idle;
    if (this.isOpen && this.bom) await this.#write(undefined);
    await (this.#closed ??= this.#closeSink());
  }

  async #closeSink(): Promise<void> {
    try {
      await this.sink.close?.();
    } catch (error) {
      this.failure = { error };
      this.onFailure(error);
    }
  }
}
