/** What a failure to read, convert or write means for the run, as -p and --output-error choose. */

import { isBrokenPipe, reasonOf } from "../host/system.ts";
import type { Output } from "../io/output.ts";
import { say, sayFailure } from "./messages.ts";
import type { Plan } from "./plan.ts";
import type { RunState } from "./run_state.ts";

export class FailurePolicy {
  readonly #plan: Plan;
  readonly #state: RunState;
  readonly #told = new Set<string>();

  constructor(plan: Plan, state: RunState) {
    this.#plan = plan;
    this.#state = state;
  }

  get exitsOnError(): boolean {
    return this.#plan.outputError?.startsWith("exit") ?? false;
  }

  get ignoresBrokenPipes(): boolean {
    return this.#plan.outputError?.endsWith("nopipe") ?? false;
  }

  /** Says each message once, since several outputs may have the same thing to report. */
  tell(message: string): void {
    if (!this.#told.has(message)) say(message);
    this.#told.add(message);
  }

  onReadError(error: unknown): void {
    say(`read error: ${reasonOf(error)}`);
    this.#state.hasFailed = true;
  }

  onOutputFailure(output: Output, error: unknown): void {
    if (!this.#plan.text || !(error instanceof this.#plan.text.core.ConversionError)) {
      return this.onWriteError(output.name, error, this.#state.opened.pipes.has(output));
    }
    this.tell(error.message);
    this.#state.hasFailed = true;
  }

  onWriteError(name: string, error: unknown, isCommand: boolean): void {
    if (!isBrokenPipe(error)) return this.fail(name, error);
    if (this.ignoresBrokenPipes || this.#state.isInterrupted) return;
    if (isCommand) return this.fail(name, new Error("the command stopped reading (-p allows that)"));
    if (this.#plan.outputError) return this.fail(name, new Error("Broken pipe"));
    this.#state.fatalSignal ??= "SIGPIPE";
    this.#state.stopReading(error);
  }

  /** Reports an output that failed, and ends the others too if that was asked for. */
  fail(name: string, error: unknown): void {
    sayFailure(name, error);
    this.#state.hasFailed = true;
    if (!this.exitsOnError) return;
    this.#state.stopReading(error);
    this.#state.outputs.forEach((output) => output.abandon(error));
  }
}
