/** What a signal does to a job: it is passed on to the program, and the outputs are completed before tee ends. */

import { onSignals, type Signal, SIGNAL_NUMBERS } from "../host/signals.ts";
import { delay } from "../host/system.ts";
import type { Output } from "../io/output.ts";
import { settlesWithin } from "../io/source.ts";
import { canSay, quoted, say } from "./messages.ts";
import type { Plan } from "./plan.ts";
import type { RunState } from "./run_state.ts";

/** A program that runs on for this long after a signal has shrugged it off. */
const SURVIVAL_MS = 10_000;
/** After a signal: how long a dead program's pipe is still read, and how long a write may take. */
const LAST_READS_MS = 300;
const LAST_WRITE_MS = 1000;

export class Interruptions {
  readonly #plan: Plan;
  readonly #state: RunState;
  readonly #inputOpen = Promise.withResolvers<void>();
  readonly #interrupted = Promise.withResolvers<void>();

  constructor(plan: Plan, state: RunState) {
    this.#plan = plan;
    this.#state = state;
  }

  /** Resolves once a signal has asked tee to finish. */
  get interrupted(): Promise<void> {
    return this.#interrupted.promise;
  }

  /** Signals that come before `onInputOpen` wait for it, since a program may be starting. */
  listen(): void {
    const signals: Signal[] = [
      "SIGINT",
      "SIGBREAK",
      "SIGTERM",
      "SIGHUP",
      ...this.#plan.run ? ["SIGQUIT" as const] : [],
    ];
    onSignals(signals, async (signal) => {
      await this.#inputOpen.promise;
      const { program } = this.#state.input;
      if (this.#ignores(signal)) return program?.relayIfFromKey(signal);
      if (program && !program.hasEnded) program.relay(signal);
      this.#finishAfter(signal);
    });
  }

  onInputOpen(): void {
    const { program } = this.#state.input;
    if (program) program.onKeySignal = (signal) => this.#ignores(signal) || this.#finishAfter(signal);
    this.#inputOpen.resolve();
  }

  #ignores(signal: Signal): boolean {
    return this.#plan.ignoreInterrupts === true && (signal === "SIGINT" || signal === "SIGBREAK");
  }

  /** A running program decides for itself whether a signal ends it, and tee goes on until it does. */
  async #finishAfter(signal: Signal): Promise<void> {
    const state = this.#state;
    const { program } = state.input;
    if (program && !program.hasEnded) {
      if (!await settlesWithin(program.ended, SURVIVAL_MS)) return;
    } else if (!program || (await program.ended).signal !== SIGNAL_NUMBERS[signal]) {
      state.fatalSignal ??= signal;
    }
    state.isInterrupted = true;
    if (!program) state.stopReading();
    this.#interrupted.resolve();
    // The program's last words may still be in its pipe, which a grandchild may hold open for ever.
    for (let round = 0;; round++) {
      await Promise.all(state.outputs.map((output) => this.#dropIfStalled(output, signal)));
      await delay(LAST_READS_MS);
      if (round > 0) state.stopReading();
    }
  }

  async #dropIfStalled(output: Output, signal: Signal): Promise<void> {
    if (output.sink.neverStalls || await settlesWithin(output.idle, LAST_WRITE_MS) || !output.isOpen) return;
    output.abandon(signal);
    this.#state.hasFailed = true;
    // Saying so could block on the same reader, if standard error shares its pipe.
    if (canSay()) say(`${quoted(output.name)}: its reader has stalled, so after ${signal} it gets no more`);
  }
}
