/**
 * Shows a pseudo-terminal's output on the user's terminal, which would add a second CR to each line end. That terminal
 * is left to add its CR, for the sake of others who write to it, and gets the stream without the first. Only for a
 * program that moves the cursor by a bare LF is its processing turned off.
 */

import { Modes } from "../../host/posix/terminal.ts";
import type { Bytes, Sink } from "../../io/output.ts";
import type { Keyboard } from "./keyboard.ts";
import { carriageReturnRemover, hasBareLineFeed } from "./line_ends.ts";

export class ScreenSink implements Sink {
  isWriting = false;
  readonly #standardOutput: Sink;
  readonly #keyboard: Keyboard | undefined;
  readonly #removeCarriageReturns = carriageReturnRemover();

  constructor(standardOutput: Sink, keyboard: Keyboard | undefined) {
    this.#standardOutput = standardOutput;
    this.#keyboard = keyboard;
  }

  async write(bytes: Bytes): Promise<void> {
    this.#keyboard?.passBareLineFeeds(hasBareLineFeed(bytes()));
    const shown = Modes.of(1)?.addsCarriageReturns ? this.#removeCarriageReturns(bytes()) : undefined;
    this.isWriting = true;
    try {
      await this.#standardOutput.write(shown ? () => shown : bytes);
    } finally {
      this.isWriting = false;
    }
  }
}
