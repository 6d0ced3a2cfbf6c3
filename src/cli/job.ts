/** One run of the command, from opening the input to the exit status. */

import { dieBy } from "../host/signals.ts";
import { statOf } from "../host/system.ts";
import { copy, type TextMode } from "../io/copy.ts";
import { openDestinations } from "./destinations.ts";
import { FailurePolicy } from "./failures.ts";
import { openInput } from "./input.ts";
import { Interruptions } from "./interruptions.ts";
import type { Plan } from "./plan.ts";
import { RunState } from "./run_state.ts";

export class Job {
  readonly #plan: Plan;
  readonly #state = new RunState();
  readonly #failures: FailurePolicy;
  readonly #interruptions: Interruptions;

  constructor(plan: Plan) {
    this.#plan = plan;
    this.#failures = new FailurePolicy(plan, this.#state);
    this.#interruptions = new Interruptions(plan, this.#state);
  }

  async run(): Promise<number> {
    const [plan, state, failures] = [this.#plan, this.#state, this.#failures];
    const onReadError = (error: unknown): void => failures.onReadError(error);
    const input = await openInput(plan, { onReady: () => this.#interruptions.listen(), onReadError });
    if (typeof input === "number") return input;
    state.input = input;
    this.#interruptions.onInputOpen();
    const opening = openDestinations(plan, input, state.opened, (name, error) => {
      failures.fail(name, error);
      return !failures.exitsOnError;
    });
    // Opening a FIFO waits for its reader.
    await Promise.race([opening, this.#interruptions.interrupted]);
    const { destinations } = state.opened;
    const inspection = plan.inspect && new (await import("./inspection.ts")).Inspection(plan, destinations);
    if (state.hasFailed && destinations.length === 0) state.stopReading();
    if (failures.ignoresBrokenPipes) this.#watchReaders();
    await copy(input.sources, destinations, {
      text: this.#textMode(),
      isSequential: failures.exitsOnError,
      onFailure: (output, error) => failures.onOutputFailure(output, error),
      onReadError,
    });
    const onPrintError = (error: unknown): void => failures.onWriteError("standard output", error, false);
    if (inspection) await inspection.print().catch(onPrintError);
    const childStatus = await this.#waitForChildren();
    for (const [output, file] of state.opened.staged) {
      await file.commit(output, input.program!).catch((error) => failures.fail(output.name, error));
    }
    await state.opened.powershell?.finish(this.#interruptions.interrupted).catch(onPrintError);
    if (state.fatalSignal) return dieBy(state.fatalSignal);
    return childStatus || Number(state.hasFailed);
  }

  /** Notices that every reader has left, even while the input is idle. */
  async #watchReaders(): Promise<void> {
    const { outputs, input } = this.#state;
    const isNeverIdle = !input.program && statOf(this.#plan.input ?? "/dev/stdin")?.isFile;
    if (isNeverIdle || !outputs.every(({ sink }) => sink.readerGone)) return;
    for (const output of outputs) {
      await output.sink.readerGone!();
      output.fail(new Deno.errors.BrokenPipe());
    }
  }

  #textMode(): TextMode | undefined {
    const { text, groups, powershell } = this.#plan;
    // Text that only a Windows console gets is no copy of anything, so its flaws are no news.
    const isAskedFor = powershell || groups.some((group) => group.text);
    return text && {
      ...text,
      notify: ({ message }, source) =>
        isAskedFor && this.#failures.tell(source ? `standard error: ${message}` : message),
    };
  }

  /** The first failure among the program and the commands, or 0. */
  async #waitForChildren(): Promise<number> {
    const { opened, input: { program } } = this.#state;
    const commands = [...opened.pipes.values()];
    this.#interruptions.interrupted.then(() => commands.forEach((command) => command.dismiss()));
    const programStatus = await program?.finish();
    const endings = await Promise.all(commands.map((command) => command.ended));
    return programStatus || (endings.find(({ code }) => code !== 0)?.code ?? 0);
  }
}
