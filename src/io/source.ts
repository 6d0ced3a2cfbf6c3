/** Where input comes from. Nothing here uses a Deno API, so the library needs no permission. */

import type { SavedInput } from "../text/options/resolved.ts";

export const CHUNK_SIZE = 512 * 1024;

/** Bytes, which stay valid until the read after next; a pause in the input; or its end. */
export type Arrival = Uint8Array | "pause" | "end";

export abstract class Source {
  #isStopped = false;
  /** It was stopped because of an error, so nobody wants the rest of a half-read character. */
  isCut = false;
  saved?: SavedInput;
  #wake: (() => void) | undefined;
  #first: Promise<Arrival> | undefined;

  /**
   * With `patience`, gives up with "pause" if that many milliseconds bring nothing. A source that can
   * fill a buffer in one step may take it from `room`.
   */
  read(patience?: number, room?: () => Uint8Array): Promise<Arrival> {
    const first = this.#first;
    this.#first = undefined;
    if (first) return first;
    if (this.#isStopped) return Promise.resolve("end");
    return new Promise((resolve, reject) => {
      this.#wake = () => resolve("end");
      this.next(patience, room).then(resolve, reject);
    });
  }

  /** Before the first read: waits for what that will give, and says whether it is no bytes. */
  isEmpty(): Promise<boolean> {
    return (this.#first ??= this.read()).then((arrival) => arrival === "end", () => true);
  }

  /** Makes this read and all later ones report the end. */
  stop(reason?: unknown): void {
    if (this.#isStopped) return;
    this.#isStopped = true;
    this.isCut = reason !== undefined;
    this.release(reason);
    this.#wake?.();
  }

  get isStopped(): boolean {
    return this.#isStopped;
  }

  /** The bytes of the latest read as their author wrote them, without what a terminal added on the way. */
  asWritten(bytes: Uint8Array): Uint8Array {
    return bytes;
  }

  protected abstract next(patience: number | undefined, room?: () => Uint8Array): Promise<Arrival>;

  protected release(_reason: unknown): void {}
}

export interface Puller {
  /** Resolves to null at the end. */
  pull(): Promise<Uint8Array | null>;
  release?(reason: unknown): void;
  /** For a file, whose slowness says nothing about where its lines end. */
  neverPauses?: boolean;
}

/** A source whose reads cannot be called off, so one may outlast a pause. */
export class PulledSource extends Source {
  readonly #puller: Puller;
  #pulling: Promise<Uint8Array | null> | undefined;

  constructor(puller: Puller) {
    super();
    this.#puller = puller;
  }

  protected async next(patience: number | undefined): Promise<Arrival> {
    const pulling = this.#pulling ??= this.#puller.pull();
    const canPause = patience !== undefined && !this.#puller.neverPauses;
    if (canPause && !await settlesWithin(pulling, patience)) return "pause";
    this.#pulling = undefined;
    return await pulling ?? "end";
  }

  protected override release(reason: unknown): void {
    this.#puller.release?.(reason);
  }
}

export function settlesWithin(promise: Promise<unknown>, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    const settle = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settle, settle);
  });
}

/** Two buffers in turn, so that one can be written while the other is filled. */
export function alternatingBuffers(): () => Uint8Array<ArrayBuffer> {
  const buffers: Uint8Array<ArrayBuffer>[] = [];
  let turn = 0;
  return () => buffers[turn ^= 1] ??= new Uint8Array(CHUNK_SIZE);
}

/** `read` resolves to how many bytes it has put in the buffer, or to null at the end. */
export function pullingInto(read: (buffer: Uint8Array) => Promise<number | null>): Puller["pull"] {
  const nextBuffer = alternatingBuffers();
  return async () => {
    const buffer = nextBuffer();
    const length = await read(buffer);
    return length === null ? null : buffer.subarray(0, length);
  };
}
