/** Starts the program of --run in the way that the options ask for. */

import { IS_WINDOWS, reasonOf, statOf } from "../host/system.ts";
import type { Wiring } from "./child.ts";
import type { Program, TerminalOptions } from "./program.ts";
import { missingPermission, starterFor } from "./starter.ts";

/** Resolves once the program is running. `explainFailure` takes what it throws. */
export type Launch = () => Program | Promise<Program>;

function requireFfi(option: string, program: string): void {
  const flag = missingPermission(program);
  if (flag) throw new Error(`${option} needs Deno's ${flag} permission (or -A)`);
}

export async function prepareOnPipes(words: readonly string[], wiring: Wiring): Promise<Launch> {
  if (wiring.stderr === "merge") requireFfi("--stderr=merge", words[0]!);
  const [start, { PipedProgram }] = [await starterFor(words), await import("./piped_program.ts")];
  return () => new PipedProgram(start(words, wiring), start);
}

/** On POSIX this starts the session's leader, which takes as long to get ready as tee does. */
export async function prepareOnTerminal(words: readonly string[], options: TerminalOptions): Promise<Launch> {
  requireFfi("--tty", words[0]!);
  if (IS_WINDOWS) {
    const { startOnConsole } = await import("./windows/console_program.ts");
    return () => startOnConsole(words, options);
  }
  const start = (await import("./posix/session.ts")).openSession(words, options);
  const { TerminalProgram } = await import("./posix/terminal_program.ts");
  return async () => new TerminalProgram(await start(), options);
}

/** Puts a failure to start `words` into a message and a status, as a shell would. */
export async function explainFailure(cause: unknown, words: readonly string[]): Promise<[string, number]> {
  const [name, ...args] = words as [string, ...string[]];
  if (!(cause instanceof Deno.errors.NotFound)) return [reasonOf(cause), 126];
  if (IS_WINDOWS) return [reasonOf(cause), 127];
  // The system also says "not found" of a file whose interpreter is missing.
  if (name.includes("/") && statOf(name)) return ["it cannot be executed", 126];
  const { shellAdvice } = await import("../host/commands/advice.ts");
  return [shellAdvice(name, args, { isWindows: false }) ?? "command not found", 127];
}
