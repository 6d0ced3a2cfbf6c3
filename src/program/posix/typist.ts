/** Types tee's input into a pseudo-terminal, for --tty=all. */

import { read, write } from "../../host/posix/descriptors.ts";
import { isReady, READABLE } from "../../host/posix/poll.ts";
import { Modes, type PseudoTerminal } from "../../host/posix/terminal.ts";
import { delay } from "../../host/system.ts";
import type { Bytes, Sink } from "../../io/output.ts";

const LF = 0x0a;
/** A terminal that edits lines drops the rest of a long one: beyond 4,095 bytes on Linux, and 1,024 on macOS. */
const LONGEST_LINE = 1000;
/** How long the program gets to take keys, and how often it is offered the end of its input. */
const [READ_MS, LINE_MODE_MS, KEY_MODE_MS] = [5, 50, 1000];

export class Typist implements Sink {
  readonly #terminal: PseudoTerminal;
  readonly #isRunning: () => boolean;
  #lineLength = 0;

  constructor(terminal: PseudoTerminal, isRunning: () => boolean) {
    this.#terminal = terminal;
    this.#isRunning = isRunning;
  }

  async write(bytes: Bytes): Promise<void> {
    for (let rest = bytes(); rest.length > 0;) {
      // In the middle of a line, Ctrl-D hands over what has been typed, and adds nothing to it.
      if (this.#lineLength === LONGEST_LINE && this.#editsLines) await this.#typeEnd();
      this.#lineLength %= LONGEST_LINE;
      const piece = rest.subarray(0, LONGEST_LINE - this.#lineLength);
      await this.#type(piece);
      this.#lineLength = piece.includes(LF)
        ? piece.length - 1 - piece.lastIndexOf(LF)
        : this.#lineLength + piece.length;
      rest = rest.subarray(piece.length);
    }
  }

  /** One Ctrl-D ends one read, and a script may start many readers. So it is typed for as long as the program runs. */
  async close(): Promise<void> {
    const { slave } = this.#terminal;
    if (this.#lineLength > 0 && this.#editsLines) await this.#typeEnd();
    while (this.#isRunning()) {
      if (!isReady(slave, READABLE)) await this.#offerEnd();
      await delay(this.#editsLines ? LINE_MODE_MS : KEY_MODE_MS);
    }
  }

  /** Linux turns an unread Ctrl-D into a NUL when the program starts to read single keys, so it is taken back. */
  async #offerEnd(): Promise<void> {
    await this.#typeEnd();
    await delay(READ_MS);
    if (this.#editsLines) read(this.#terminal.slave, new Uint8Array(1));
  }

  get #editsLines(): boolean {
    return this.#isRunning() && Modes.of(this.#terminal.master)?.has("ICANON") === true;
  }

  async #typeEnd(): Promise<void> {
    const key = Modes.of(this.#terminal.master)?.key("VEOF");
    if (key !== undefined) await this.#type(Uint8Array.of(key));
  }

  async #type(keys: Uint8Array): Promise<void> {
    while (this.#isRunning()) {
      keys = keys.subarray(write(this.#terminal.master, keys));
      if (keys.length === 0) return;
      await delay(READ_MS);
    }
    throw new Deno.errors.BrokenPipe();
  }
}
