/** What the parts of a job share, and what a failure means for it, as -p and --output-error choose. */

import type { Signal } from "../host/signals.ts";
import { isBrokenPipe, reasonOf } from "../host/system.ts";
import type { Output } from "../io/output.ts";
import type { Opened } from "./destinations.ts";
import type { Input } from "./input.ts";
import { say, sayFailure, sayOnce } from "./messages.ts";
import type { Plan } from "./plan.ts";

export class RunState {
  readonly #plan: Plan;
  input: Input = { sources: [] };
  readonly opened: Opened = { destinations: [], pipes: new Map(), staged: new Map() };
  hasFailed = false;
  /** A signal has asked tee to finish. */
  isInterrupted = false;
  /** The signal that tee will end by, once its outputs are complete. */
  fatalSignal: Signal | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  get outputs(): Output[] {
    return this.opened.destinations.map(({ output }) => output);
  }

  stopReading(error?: unknown): void {
    this.input.sources.forEach((source) => source.stop(error));
  }

  get exitsOnError(): boolean {
    return this.#plan.outputError?.startsWith("exit") ?? false;
  }

  get ignoresBrokenPipes(): boolean {
    return this.#plan.outputError?.endsWith("nopipe") ?? false;
  }

  onReadError(error: unknown): void {
    say(`read error: ${reasonOf(error)}`);
    this.hasFailed = true;
  }

  onOutputFailure(output: Output, error: unknown): void {
    if (!this.#plan.text || !(error instanceof this.#plan.text.core.ConversionError)) {
      return this.onWriteError(output.name, error, this.opened.pipes.has(output));
    }
    sayOnce(error.message);
    this.hasFailed = true;
  }

  onWriteError(name: string, error: unknown, isCommand: boolean): void {
    if (!isBrokenPipe(error)) return this.fail(name, error);
    if (this.ignoresBrokenPipes || this.isInterrupted) return;
    if (isCommand) return this.fail(name, new Error("the command stopped reading (-p allows that)"));
    if (this.#plan.outputError) return this.fail(name, new Error("Broken pipe"));
    this.fatalSignal ??= "SIGPIPE";
    this.stopReading(error);
  }

  /** Reports an output that failed, and ends the others too if that was asked for. */
  fail(name: string, error: unknown): void {
    sayFailure(name, error);
    this.hasFailed = true;
    if (!this.exitsOnError) return;
    this.stopReading(error);
    this.outputs.forEach((output) => output.abandon(error));
  }
}
