/** Connects the program of --run to a job, on pipes or on a terminal. */

import { IS_WINDOWS, statOf } from "../../host/system.ts";
import { copy } from "../../io/copy.ts";
import { stdinSource } from "../../io/inputs.ts";
import { Output } from "../../io/output.ts";
import type { Source } from "../../io/source.ts";
import type { TerminalOptions } from "../../program/program.ts";
import { explainFailure, prepareOnPipes, prepareOnTerminal } from "../../program/start.ts";
import type { Arguments } from "../arguments/typed.ts";
import { quoted, say } from "../messages.ts";
import type { Job } from "./job.ts";

function writesToPipe(): boolean {
  if (IS_WINDOWS) return !Deno.stdout.isTerminal();
  const output = statOf("/dev/fd/1");
  return Boolean(output?.isFifo || output?.isSocket);
}

function terminalOptions({ input, typesInput, groups, quiet, inspect }: Arguments): TerminalOptions {
  const [hasFile, isPiped, isSilent] = [input !== undefined, writesToPipe(), quiet || inspect];
  const piping = groups.filter(({ pipes }, index) => pipes.length > 0 || (index === 0 && isPiped && !isSilent));
  return {
    input: typesInput && (hasFile || !Deno.stdin.isTerminal()) ? "typed" : hasFile ? "pipe" : undefined,
    hasNeighbour: isPiped || piping.length > 0,
    mayBeShown: (!isSilent && Deno.stdout.isTerminal()) || piping.some(({ text }) => !text?.plain),
  };
}

/** Starts the program as the job's input, with `file` as its own. If it cannot start, gives the status to exit with. */
type Start = (job: Job, file: Source | undefined) => Promise<number | undefined>;

export async function prepareProgram(words: readonly string[], args: Arguments): Promise<Start> {
  const stdin = args.input === undefined ? undefined : "pipe";
  const stderr = args.mergesStderr ? "merge" : args.stderr ? "pipe" : undefined;
  const preparing = args.tty
    ? prepareOnTerminal(words, terminalOptions(args))
    : prepareOnPipes(words, { stdin, stdout: "pipe", stderr });
  // A failure waits for the start, so that a mistake in the command line is reported first.
  const launch = await preparing.catch((cause) => () => Promise.reject(cause));
  const tell = (message: string): void => say(`${quoted(words[0]!)}: ${message}`);
  return async (job, file) => {
    try {
      job.program = await launch();
    } catch (cause) {
      const [message, status] = await explainFailure(cause, words);
      tell(message);
      return status;
    }
    job.sources = job.program.sources;
    job.program.onNotice = tell;
    const { input } = job.program.process;
    // A program may stop reading its input, as it may with a file.
    const options = { onFailure: (): void => {}, onReadError: (error: unknown): void => job.onReadError(error) };
    if (input) copy([file ?? stdinSource()], [{ output: new Output(words[0]!, input), sources: [0] }], options);
  };
}
