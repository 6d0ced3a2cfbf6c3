/** A program that writes to pipes. It shares tee's terminal, and so gets the signals of keys by itself. */

import type { Signal } from "../host/signals.ts";
import { IS_WINDOWS } from "../host/system.ts";
import { Canary } from "./canary.ts";
import type { Process, Starter } from "./child.ts";
import { Program } from "./program.ts";

export class PipedProgram extends Program {
  /** Windows needs none: a console tells every process that is attached to it. */
  readonly #canary: Canary | undefined;

  constructor(process: Process, start: Starter) {
    super(process);
    this.#canary = IS_WINDOWS ? undefined : new Canary(start);
  }

  async relay(signal: Signal): Promise<void> {
    if (!this.#canary) return;
    const hasIt = await this.#canary.wentToGroup(signal) && !this.process.hasLeftGroup?.();
    if (!hasIt) this.signal(signal);
  }

  /** The program has it already if it did, but then the canary must be replaced. */
  override relayIfFromKey(signal: Signal): void {
    this.#canary?.wentToGroup(signal);
  }

  protected async cleanUp(): Promise<void> {
    await this.#canary?.dismiss();
  }
}
