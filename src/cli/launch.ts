/** Settles how the program of --run is connected, and gets ready to start it. */

import { IS_WINDOWS, statOf } from "../host/system.ts";
import type { TerminalOptions } from "../program/program.ts";
import { type Launch, prepareOnPipes, prepareOnTerminal } from "../program/start.ts";
import type { Arguments } from "./arguments.ts";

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

/** A failure waits for the launch, so that a mistake in the command line is reported first. */
export function prepareLaunch(words: readonly string[], args: Arguments): Promise<Launch> {
  const stdin = args.input === undefined ? undefined : "pipe";
  const stderr = args.mergesStderr ? "merge" : args.stderr ? "pipe" : undefined;
  const preparing = args.tty
    ? prepareOnTerminal(words, terminalOptions(args))
    : prepareOnPipes(words, { stdin, stdout: "pipe", stderr });
  return preparing.catch((cause) => () => Promise.reject(cause));
}
