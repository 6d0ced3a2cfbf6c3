/** Gathers whole lines, so that the lines of several writers do not fall into each other. */

import type { Bytes, Sink } from "../output.ts";
import { isContinuation } from "./markup.ts";

/** A line with more bytes than this is sent in parts, so that memory stays flat. */
const LONGEST_HELD_LINE = 256 * 1024;

/** Takes some UTF-8, which it may read until it settles. Unless it `endsLine`, the next batch goes on with that line. */
export type BatchReceiver = (batch: Uint8Array, endsLine: boolean) => Promise<void>;

export class LineBatcher implements Sink {
  readonly #send: BatchReceiver;
  #buffer = new Uint8Array();
  /** What is held lies between these two. */
  #start = 0;
  #end = 0;

  constructor(send: BatchReceiver) {
    this.#send = send;
  }

  write(bytes: Bytes): Promise<void> | undefined {
    const added = bytes();
    const heldLength = this.#append(added);
    const lineEnd = added.lastIndexOf(0x0a);
    const linesLength = lineEnd < 0 ? 0 : heldLength + lineEnd + 1;
    const isTooLong = this.#end - linesLength > LONGEST_HELD_LINE;
    this.#start = isTooLong ? this.#safeCut() : linesLength;
    if (this.#start > 0) return this.#send(this.#buffer.subarray(0, this.#start), !isTooLong);
  }

  /** A last line with no line end is a line like any other. */
  close(): Promise<void> | undefined {
    if (this.#end > this.#start) return this.#send(this.#buffer.subarray(this.#start, this.#end), true);
  }

  /** Moves what is held to the front, adds `bytes` after it, and returns how much was held. */
  #append(bytes: Uint8Array): number {
    const held = this.#buffer.subarray(this.#start, this.#end);
    this.#end = held.length + bytes.length;
    if (this.#end > this.#buffer.length) this.#buffer = new Uint8Array(2 * this.#end);
    if (this.#start > 0 || held.buffer !== this.#buffer.buffer) this.#buffer.set(held);
    this.#buffer.set(bytes, held.length);
    return held.length;
  }

  /** A place near the end that is neither inside a character nor inside what may become a line end. */
  #safeCut(): number {
    const latest = this.#end - 3;
    let cut = latest;
    while (cut > latest - 3 && isContinuation(this.#buffer[cut]!)) cut--;
    return cut;
  }
}
