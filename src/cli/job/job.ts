/** One copy of an input to its outputs: its state, and what a failure means for it, as -p and --output-error choose. */

import type { Signal } from "../../host/signals.ts";
import { isBrokenPipe, reasonOf } from "../../host/system.ts";
import { type Destination, destinationFor } from "../../io/copy.ts";
import { Output, type Sink } from "../../io/output.ts";
import type { Source } from "../../io/source.ts";
import type { Child } from "../../program/child.ts";
import type { Program } from "../../program/program.ts";
import type { TextForm } from "../../text/options/resolved.ts";
import type { StagedFile } from "../guards/old_content.ts";
import { say, sayFailure, sayOnce } from "../messages.ts";
import type { Plan } from "./plan.ts";
import type * as PowerShell from "./powershell.ts";

export class Job {
  /** What is read. There is a second source only under --stderr. */
  sources: Source[] = [];
  program?: Program;
  readonly destinations: Destination[] = [];
  /** The commands of --pipe. */
  readonly pipes = new Map<Output, Child>();
  /** The files that get their new content only when the program has ended. */
  readonly staged = new Map<Output, StagedFile>();
  /** Set where standard output is CLIXML. */
  powershell?: typeof PowerShell;
  hasFailed = false;
  /** A signal has asked tee to finish. */
  isInterrupted = false;
  /** The signal that tee will end by, once its outputs are complete. */
  fatalSignal: Signal | undefined;

  constructor(readonly plan: Plan) {}

  /** Without a `form`, the output gets bytes. `sources` are the indices of those that it gets. */
  addOutput(name: string, sink: Sink, form: TextForm | undefined, sources: number[]): Output {
    const output = new Output(name, sink);
    this.destinations.push(destinationFor(output, sources, form, this.plan.text?.core));
    return output;
  }

  get outputs(): Output[] {
    return this.destinations.map(({ output }) => output);
  }

  stopReading(error?: unknown): void {
    this.sources.forEach((source) => source.stop(error));
  }

  get exitsOnError(): boolean {
    return this.plan.outputError?.startsWith("exit") ?? false;
  }

  get ignoresBrokenPipes(): boolean {
    return this.plan.outputError?.endsWith("nopipe") ?? false;
  }

  onReadError(error: unknown): void {
    say(`read error: ${reasonOf(error)}`);
    this.hasFailed = true;
  }

  onOutputFailure(output: Output, error: unknown): void {
    if (!this.plan.text || !(error instanceof this.plan.text.core.ConversionError)) {
      return this.onWriteError(output.name, error, this.pipes.has(output));
    }
    sayOnce(error.message);
    this.hasFailed = true;
  }

  onWriteError(name: string, error: unknown, isCommand: boolean): void {
    if (!isBrokenPipe(error)) return this.fail(name, error);
    if (this.ignoresBrokenPipes || this.isInterrupted) return;
    if (isCommand) return this.fail(name, new Error("the command stopped reading (-p allows that)"));
    if (this.plan.outputError) return this.fail(name, new Error("Broken pipe"));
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
