/** Reads what a program writes to its pseudo-terminal. */

import { close, isReady, READABLE } from "../../host/libc.ts";
import { read } from "../../host/posix/descriptors.ts";
import { Modes, type PseudoTerminal } from "../../host/posix/terminal.ts";
import type { Arrival } from "../../io/source.ts";
import { DescriptorSource } from "./descriptor_source.ts";
import { carriageReturnRemover, CR } from "./line_ends.ts";

/** A terminal gives 4 KiB a read at most. Gathering this much saves work, and still lets Ctrl-C through quickly. */
const GATHERED_BYTES = 64 * 1024;

export interface TerminalEvents {
  /** Comes before the output is shown, so that a prompt for a password finds the echo off already. */
  onOutput(bytes: Uint8Array): void;
  /** Comes before the master side is closed. */
  onRelease(): void;
}

export class TerminalSource extends DescriptorSource {
  events: TerminalEvents | undefined;
  readonly #removeCarriageReturns = carriageReturnRemover();
  #addsCarriageReturns = true;
  #isWaiting = false;
  /** macOS throws unread output away when the slave side is closed, so tee keeps that open until all has been read. */
  #slave: number | undefined;
  #expectsEnd = false;
  hasEnded = false;
  readCount = 0;

  constructor({ master, slave }: PseudoTerminal) {
    super(master);
    this.#slave = slave;
  }

  /** From now on the output ends once it has been read and nobody else has the terminal open. */
  expectEnd(): void {
    this.#expectsEnd = true;
    this.#closeSlaveIfRead();
  }

  #closeSlaveIfRead(): void {
    if (!this.#expectsEnd || this.#slave === undefined || (!this.isStopped && isReady(this.fd, READABLE))) return;
    close(this.#slave);
    this.#slave = undefined;
  }

  /** Whether all that the program has written so far has been handed on. */
  get isDrained(): boolean {
    return this.hasEnded || this.isStopped || (this.#isWaiting && !isReady(this.fd, READABLE));
  }

  /** It takes no `room`, because what is decoded is not what was read. */
  protected override async next(patience: number | undefined): Promise<Arrival> {
    this.#closeSlaveIfRead();
    this.#isWaiting = true;
    const arrival = await super.next(patience);
    this.#isWaiting = false;
    this.hasEnded = arrival === "end";
    return arrival;
  }

  /** Never stops between a CR and an LF that is there already, so that `asWritten` need hold nothing back. */
  protected override fill(buffer: Uint8Array): number | undefined {
    let length = read(this.fd, buffer.subarray(0, GATHERED_BYTES));
    if (!length) return length;
    while (length < GATHERED_BYTES || buffer[length - 1] === CR) {
      const count: number | undefined = read(this.fd, buffer.subarray(length, Math.max(GATHERED_BYTES, length + 1)));
      if (!count) break;
      length += count;
    }
    this.#addsCarriageReturns = Modes.of(this.fd)?.addsCarriageReturns ?? this.#addsCarriageReturns;
    this.readCount++;
    this.events?.onOutput(buffer.subarray(0, length));
    return length;
  }

  override asWritten(bytes: Uint8Array): Uint8Array {
    return this.#addsCarriageReturns ? this.#removeCarriageReturns(bytes) : bytes;
  }

  protected override release(): void {
    this.events?.onRelease();
    super.release();
  }
}
