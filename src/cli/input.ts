/** Opens what tee reads: standard input, the file of --input, or the program of --run. */

import { IS_WINDOWS, statOf } from "../host/system.ts";
import { fileSource, stdinSource } from "../io/inputs.ts";
import type { Source } from "../io/source.ts";
import type { Program, TerminalOptions } from "../program/program.ts";
import { quoted, say, sayFailure } from "./messages.ts";
import type { Plan } from "./plan.ts";

export interface Input {
  sources: Source[];
  program?: Program;
}

export interface InputEvents {
  /** The last moment before a program starts. Until then a signal may simply kill tee. */
  onReady(): void;
  onReadError(error: unknown): void;
}

function openInputFile(path: string): Source {
  const info = statOf(path);
  if (info?.isDirectory) throw new Error("Is a directory");
  return fileSource(Deno.openSync(path), info?.isFile ?? false);
}

function terminalOptions(plan: Plan, hasFile: boolean): TerminalOptions {
  const output = IS_WINDOWS ? { isFifo: !Deno.stdout.isTerminal(), isSocket: false } : statOf("/dev/fd/1");
  const isPiped = Boolean(output?.isFifo || output?.isSocket);
  const piping = plan.groups.filter(({ pipes }, index) => pipes.length > 0 || (index === 0 && isPiped && !plan.quiet));
  const isTyped = plan.typesInput && (hasFile || !Deno.stdin.isTerminal());
  return {
    input: isTyped ? "typed" : hasFile ? "pipe" : undefined,
    hasNeighbour: isPiped || piping.length > 0,
    mayBeShown: (!plan.quiet && !plan.inspect && Deno.stdout.isTerminal()) || piping.some(({ text }) => !text?.plain),
  };
}

/** Comes before any output is touched. If it fails, it says why. A number is the status to exit with. */
export async function openInput(plan: Plan, { onReady, onReadError }: InputEvents): Promise<Input | number> {
  const { input: path, run } = plan;
  let file: Source | undefined;
  try {
    if (path !== undefined) file = openInputFile(path);
  } catch (error) {
    sayFailure(path!, error);
    return 1;
  }
  if (!run) {
    onReady();
    const source = file ?? stdinSource();
    return { sources: [plan.watch?.(source) ?? source] };
  }
  const { StartError, startProgram } = await import("../program/start.ts");
  try {
    const stderr = plan.mergesStderr ? "merge" : plan.stderr ? "pipe" : undefined;
    const tty = plan.tty ? terminalOptions(plan, file !== undefined) : undefined;
    const input = file ?? (tty?.input === "typed" ? stdinSource() : undefined);
    const program = await startProgram(run, { input, stderr, tty, onReady, onInputError: onReadError });
    program.onNotice = (message) => say(`${quoted(run[0]!)}: ${message}`);
    return { sources: program.sources, program };
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    say(`${quoted(run[0]!)}: ${error.message}`);
    return error.status;
  }
}
