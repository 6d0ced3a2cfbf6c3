/** Runs a job, from opening the input to the exit status. */

import { dieBy } from "../../host/signals.ts";
import { isConsolePath, reasonOf, statOf } from "../../host/system.ts";
import { copy } from "../../io/copy.ts";
import { fileSource, stdinSource } from "../../io/inputs.ts";
import type { Source } from "../../io/source.ts";
import type { Arguments } from "../arguments/typed.ts";
import { quoted, sayOnce } from "../messages.ts";
import { Job } from "./job.ts";
import { openOutputs } from "./outputs.ts";
import { makePlan, type Plan } from "./plan.ts";
import { listenForSignals } from "./signals.ts";

function openInputFile(path: string): Source {
  const info = statOf(path);
  try {
    if (info?.isDirectory) throw new Error("Is a directory");
    return fileSource(Deno.openSync(path), info?.isFile ? path : undefined);
  } catch (cause) {
    throw new Error(`${quoted(path)}: ${reasonOf(cause)}`, { cause });
  }
}

/** Progress is shown on a terminal that gets no text, while a regular file is read. */
async function withProgress(source: Source, { input, quiet, inspect, groups }: Plan): Promise<Source> {
  if (!Deno.stderr.isTerminal() || (!quiet && !inspect && Deno.stdout.isTerminal())) return source;
  const namesTerminal = (path: string): boolean =>
    isConsolePath(path) || /^\/dev\/(tty|pts|std(out|err)|fd\/[12]$)/.test(path);
  if (groups.some(({ files }) => files.some(namesTerminal))) return source;
  const { fileAt, fileBehind, STDIN } = await import("../../host/descriptors.ts");
  const file = input === undefined ? await fileBehind(STDIN) : fileAt(input);
  return file ? new (await import("../reports/progress.ts")).ProgressSource(source, file.info.size) : source;
}

/** Notices that every reader has left, even while the input is idle. */
async function watchReaders({ plan, outputs }: Job): Promise<void> {
  const isNeverIdle = !plan.run && statOf(plan.input ?? "/dev/stdin")?.isFile;
  if (isNeverIdle || !outputs.every(({ sink }) => sink.readerGone)) return;
  for (const output of outputs) {
    await output.sink.readerGone!();
    output.fail(new Deno.errors.BrokenPipe());
  }
}

function copyToOutputs(job: Job): Promise<void> {
  const { text, groups, powershell } = job.plan;
  // Text that is decoded only for a Windows console is not saved anywhere, so its flaws get no notice.
  const isAskedFor = powershell || groups.some((group) => group.text);
  return copy(job.sources, job.destinations, {
    text: text && {
      ...text,
      notify: ({ message }, source) => isAskedFor && sayOnce(source ? `standard error: ${message}` : message),
    },
    isSequential: job.exitsOnError,
    onFailure: (output, error) => job.onOutputFailure(output, error),
    onReadError: (error) => job.onReadError(error),
  });
}

/** The first failure among the program and the commands, or 0. */
async function waitForChildren({ pipes, program }: Job, interrupted: Promise<void>): Promise<number> {
  const commands = [...pipes.values()];
  interrupted.then(() => commands.forEach((command) => command.dismiss()));
  const programStatus = await program?.finish();
  const endings = await Promise.all(commands.map((command) => command.ended));
  return programStatus || (endings.find(({ code }) => code !== 0)?.code ?? 0);
}

export async function runJob(args: Arguments): Promise<number> {
  // First, so that a terminal gets ready while the core loads.
  const startProgram = args.run && await (await import("./program.ts")).prepareProgram(args.run, args);
  const job = new Job(await makePlan(args));
  if (args.typed.some(({ option }) => !option.isGnu)) await (await import("../guards/guards.ts")).guard(args);
  const namedByProgram = args.run && (await import("../guards/old_content.ts")).outputsAmongWords(args);

  // The input is opened before any output, so that a wrong name empties no file.
  const file = args.input === undefined ? undefined : openInputFile(args.input);
  if (!startProgram) job.sources = [await withProgress(file ?? stdinSource(), job.plan)];
  // Until here a signal may simply kill tee. From here on it waits until the program has started.
  const started = Promise.withResolvers<void>();
  const interrupted = listenForSignals(job, started.promise);
  const failureToStart = await startProgram?.(job, file);
  if (failureToStart) return failureToStart;
  started.resolve();

  // Opening a FIFO waits for its reader.
  await Promise.race([openOutputs(job, namedByProgram), interrupted]);
  const printInspection = args.inspect && (await import("./inspection.ts")).startInspection(job);
  if (job.hasFailed && job.destinations.length === 0) job.stopReading();
  if (job.ignoresBrokenPipes) watchReaders(job);
  await copyToOutputs(job);

  const onPrintError = (error: unknown): void => job.onWriteError("standard output", error, false);
  await printInspection?.().catch(onPrintError);
  const childStatus = await waitForChildren(job, interrupted);
  for (const [output, staged] of job.staged) {
    await staged.commit(output, job.program!).catch((error) => job.fail(output.name, error));
  }
  await job.powershell?.finish(interrupted).catch(onPrintError);
  return job.fatalSignal ? dieBy(job.fatalSignal) : childStatus || Number(job.hasFailed);
}
