/** Opens what tee reads: standard input, the file of --input, or the program of --run. */

import { statOf } from "../host/system.ts";
import type { Program } from "../io/children.ts";
import { fileSource, stdinSource } from "../io/inputs.ts";
import type { Source } from "../io/source.ts";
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

/** Comes before any output is touched. If it fails, it says why and returns the exit status. */
export async function openInput(plan: Plan, { onReady, onReadError }: InputEvents): Promise<Input | number> {
  const { input: path, run, stderr = false } = plan;
  let file: Source | undefined;
  try {
    if (path !== undefined) file = openInputFile(path);
  } catch (error) {
    sayFailure(path!, error);
    return 1;
  }
  if (!run) {
    onReady();
    return { sources: [file ?? stdinSource()] };
  }
  const { Program, StartError } = await import("../io/children.ts");
  onReady();
  try {
    const program = new Program(run, { input: file, capturesStderr: stderr, onInputError: onReadError });
    return { sources: program.sources, program };
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    say(`${quoted(run[0]!)}: ${error.message}`);
    return error.status;
  }
}
