/** Starts the program of --run and the commands of --pipe: through FFI where that is allowed, and by Deno otherwise. */

import { IS_WINDOWS, isGranted, reasonOf, statOf } from "../host/system.ts";
import { Child, type Command, type Starter, type Wiring, wordsOf } from "./child.ts";
import type { Program, TerminalOptions } from "./program.ts";

/** Resolves once the program is running. `explainFailure` takes what it throws. */
export type Launch = () => Program | Promise<Program>;

/** The flag that Deno would need before tee may start `program` by itself. FFI must not get round --allow-run. */
function missingPermission(program: string): string | undefined {
  if (!isGranted({ name: "ffi" })) return "--allow-ffi";
  const mayRun = isGranted({ name: "run" }) || (program !== "" && isGranted({ name: "run", command: program }));
  return mayRun ? undefined : "--allow-run";
}

async function starterFor(command: Command): Promise<Starter> {
  if (missingPermission(wordsOf(command)[0])) return (await import("./deno_process.ts")).startWithDeno;
  return IS_WINDOWS
    ? (await import("./windows/process.ts")).startOnWindows
    : (await import("./posix/process.ts")).startOnPosix;
}

/** Hands `line` to the system's shell. Without `stdout`, the command shares tee's standard output. */
export async function startPipeCommand(line: string, stdout?: "pipe"): Promise<Child> {
  return new Child((await starterFor(line))(line, { stdin: "pipe", stdout }));
}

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
  const { shellAdvice } = await import("./advice.ts");
  return [shellAdvice(name, args, { isWindows: false }) ?? "command not found", 127];
}
