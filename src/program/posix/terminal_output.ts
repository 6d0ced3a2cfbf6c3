/** Reads what a program writes to its pseudo-terminal, and shows it on the user's. Both write CR LF for each LF. */

import { close, read } from "../../host/posix/descriptors.ts";
import { isReady, READABLE } from "../../host/posix/poll.ts";
import { Modes, type PseudoTerminal } from "../../host/posix/terminal.ts";
import { DescriptorSource } from "../../io/descriptor_source.ts";
import { type Bytes, ByteStore, type Sink } from "../../io/output.ts";
import type { Arrival } from "../../io/source.ts";
import type { Keyboard } from "./keyboard.ts";

const [LF, CR] = [0x0a, 0x0d];
/** A terminal gives 4 KiB a read at most. Gathering this much saves work, and still lets Ctrl-C through quickly. */
const GATHERED_BYTES = 64 * 1024;

/** Whether some LF has no CR before it, which shows that the terminal was adding none. */
function hasBareLineFeed(bytes: Uint8Array): boolean {
  for (let at = -1; (at = bytes.indexOf(LF, at + 1)) >= 0;) if (bytes[at - 1] !== CR) return true;
  return false;
}

/** Takes one CR from before each LF, whatever encoding the bytes are in. The result is in `store`. */
function withoutAddedReturns(bytes: Uint8Array, store: ByteStore): Uint8Array {
  const result = store.put(0, bytes);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== CR || bytes[at + 1] !== LF) result[length++] = bytes[at]!;
  return result.subarray(0, length);
}

export interface TerminalEvents {
  /** Comes before the output is shown, so that a prompt for a password finds the echo off already. */
  onOutput(bytes: Uint8Array): void;
  /** Comes before the master side is closed. */
  onRelease(): void;
}

export class TerminalSource extends DescriptorSource {
  events: TerminalEvents | undefined;
  readonly #store = new ByteStore();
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
    return this.#addsCarriageReturns ? withoutAddedReturns(bytes, this.#store) : bytes;
  }

  protected override release(): void {
    this.events?.onRelease();
    super.release();
  }
}

/**
 * The user's terminal is left to add its CR, for the sake of others who write to it, and so gets the stream without
 * the first. Only for a program that moves the cursor by a bare LF is that turned off.
 */
export class ScreenSink implements Sink {
  isWriting = false;
  readonly #standardOutput: Sink;
  readonly #keyboard: Keyboard | undefined;
  readonly #store = new ByteStore();

  constructor(standardOutput: Sink, keyboard: Keyboard | undefined) {
    this.#standardOutput = standardOutput;
    this.#keyboard = keyboard;
  }

  async write(bytes: Bytes): Promise<void> {
    this.#keyboard?.passBareLineFeeds(hasBareLineFeed(bytes()));
    const shown = Modes.of(1)?.addsCarriageReturns ? withoutAddedReturns(bytes(), this.#store) : undefined;
    this.isWriting = true;
    try {
      await this.#standardOutput.write(shown ? () => shown : bytes);
    } finally {
      this.isWriting = false;
    }
  }
}
