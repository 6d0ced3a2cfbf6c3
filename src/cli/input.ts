/** Opens what tee reads: standard input, the file of --input, or the program of --run. */

import { statOf } from "../host/system.ts";
import { copy } from "../io/copy.ts";
import { fileSource, stdinSource } from "../io/inputs.ts";
import { Output } from "../io/output.ts";
import type { Source } from "../io/source.ts";
import type { Program } from "../program/program.ts";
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
  return fileSource(Deno.openSync(path), info?.isFile ? path : undefined);
}

/** Comes before any output is touched. If it fails, it says why. A number is the status to exit with. */
export async function openInput(plan: Plan, { onReady, onReadError }: InputEvents): Promise<Input | number> {
  const { input: path, run, launch } = plan;
  let file: Source | undefined;
  try {
    if (path !== undefined) file = openInputFile(path);
  } catch (error) {
    sayFailure(path!, error);
    return 1;
  }
  if (!run || !launch) {
    onReady();
    const source = file ?? stdinSource();
    return { sources: [plan.watch?.(source) ?? source] };
  }
  let program: Program;
  try {
    onReady();
    program = await launch();
  } catch (cause) {
    const [message, status] = await (await import("../program/start.ts")).explainFailure(cause, run);
    say(`${quoted(run[0]!)}: ${message}`);
    return status;
  }
  program.onNotice = (message) => say(`${quoted(run[0]!)}: ${message}`);
  const { input } = program.process;
  // A program may stop reading its input, as it may with a file.
  const options = { onFailure: (): void => {}, onReadError };
  if (input) copy([file ?? stdinSource()], [{ output: new Output(run[0]!, input), sources: [0] }], options);
  return { sources: program.sources, program };
}
