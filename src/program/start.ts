/** Starts the program of --run in the way that the options ask for. */

import { IS_WINDOWS } from "../host/system.ts";
import { copy } from "../io/copy.ts";
import { Output } from "../io/output.ts";
import type { Source } from "../io/source.ts";
import { StartError, type Wiring } from "./child.ts";
import { PipedProgram } from "./piped_program.ts";
import type { Program, TerminalOptions } from "./program.ts";
import { missingPermission, starterFor } from "./starter.ts";

export { StartError };

export interface ProgramOptions {
  /** Undefined lets it inherit standard input. */
  input?: Source;
  stderr: Wiring["stderr"];
  /** Puts it on a terminal. Then `stderr` does not matter: a terminal has one stream. */
  tty?: TerminalOptions;
  /** Called at the last moment before it starts. */
  onReady(): void;
  onInputError(error: unknown): void;
}

async function launch(words: readonly string[], { input, stderr, tty, onReady }: ProgramOptions): Promise<Program> {
  const flag = (tty || stderr === "merge") && missingPermission(words[0]!);
  if (flag) throw new StartError(`${tty ? "--tty" : "--stderr=merge"} needs Deno's ${flag} permission (or -A)`);
  if (tty) {
    const { startOnTerminal } = IS_WINDOWS
      ? await import("./windows/console_program.ts")
      : await import("./posix/terminal_program.ts");
    onReady();
    return startOnTerminal(words, tty);
  }
  const start = await starterFor(words);
  onReady();
  return new PipedProgram(start(words, { stdin: input && "pipe", stdout: "pipe", stderr }), start);
}

/** Throws a `StartError`. */
export async function startProgram(words: readonly string[], options: ProgramOptions): Promise<Program> {
  const program = await launch(words, options).catch((cause) => Promise.reject(StartError.from(cause, words)));
  if (options.input) {
    const destination = { output: new Output(words[0]!, program.process.input!), sources: [0] };
    // A program may stop reading its input, as it may with a file.
    copy([options.input], [destination], { onFailure: () => {}, onReadError: options.onInputError });
  }
  return program;
}
