/** One run of the command, from opening the input to the exit status. */

import { dieBy } from "../host/signals.ts";
import { statOf } from "../host/system.ts";
import { copy, type TextMode } from "../io/copy.ts";
import { openDestinations } from "./destinations.ts";
import { openInput } from "./input.ts";
import { Interruptions } from "./interruptions.ts";
import { sayOnce } from "./messages.ts";
import type { Plan } from "./plan.ts";
import { RunState } from "./run_state.ts";

/** Notices that every reader has left, even while the input is idle. */
async function watchReaders(plan: Plan, { outputs, input }: RunState): Promise<void> {
  const isNeverIdle = !input.program && statOf(plan.input ?? "/dev/stdin")?.isFile;
  if (isNeverIdle || !outputs.every(({ sink }) => sink.readerGone)) return;
  for (const output of outputs) {
    await output.sink.readerGone!();
    output.fail(new Deno.errors.BrokenPipe());
  }
}

function textMode({ text, groups, powershell }: Plan): TextMode | undefined {
  // Text that only a Windows console gets is no copy of anything, so its flaws are no news.
  const isAskedFor = powershell || groups.some((group) => group.text);
  return text && {
    ...text,
    notify: ({ message }, source) => isAskedFor && sayOnce(source ? `standard error: ${message}` : message),
  };
}

/** The first failure among the program and the commands, or 0. */
async function waitForChildren({ opened, input }: RunState, interrupted: Promise<void>): Promise<number> {
  const commands = [...opened.pipes.values()];
  interrupted.then(() => commands.forEach((command) => command.dismiss()));
  const programStatus = await input.program?.finish();
  const endings = await Promise.all(commands.map((command) => command.ended));
  return programStatus || (endings.find(({ code }) => code !== 0)?.code ?? 0);
}

export async function runJob(plan: Plan): Promise<number> {
  const state = new RunState(plan);
  const interruptions = new Interruptions(plan, state);
  const [{ opened }, { interrupted }] = [state, interruptions];
  const onReadError = (error: unknown): void => state.onReadError(error);
  const input = await openInput(plan, { onReady: () => interruptions.listen(), onReadError });
  if (typeof input === "number") return input;
  state.input = input;
  interruptions.onInputOpen();
  const opening = openDestinations(plan, input, opened, (name, error) => {
    state.fail(name, error);
    return !state.exitsOnError;
  });
  // Opening a FIFO waits for its reader.
  await Promise.race([opening, interrupted]);
  const inspection = plan.inspect && new (await import("./inspection.ts")).Inspection(plan, opened.destinations);
  if (state.hasFailed && opened.destinations.length === 0) state.stopReading();
  if (state.ignoresBrokenPipes) watchReaders(plan, state);
  await copy(input.sources, opened.destinations, {
    text: textMode(plan),
    isSequential: state.exitsOnError,
    onFailure: (output, error) => state.onOutputFailure(output, error),
    onReadError,
  });
  const onPrintError = (error: unknown): void => state.onWriteError("standard output", error, false);
  if (inspection) await inspection.print().catch(onPrintError);
  const childStatus = await waitForChildren(state, interrupted);
  for (const [output, file] of opened.staged) {
    await file.commit(output, input.program!).catch((error) => state.fail(output.name, error));
  }
  await opened.powershell?.finish(interrupted).catch(onPrintError);
  if (state.fatalSignal) return dieBy(state.fatalSignal);
  return childStatus || Number(state.hasFailed);
}
