/**
 * Saves what an output held, where overwriting it may be a mistake that no guard can refuse, because scripts that work
 * look the same: `tee s --run sort s`, and `true | tee --repair a.txt`.
 */

import { Original, temporaryNameBeside } from "../../files/original.ts";
import { fileAt, isSameFile } from "../../host/descriptors.ts";
import { reasonOf, statOf } from "../../host/system.ts";
import { type FileOptions, openFile } from "../../io/files.ts";
import type { Output } from "../../io/output.ts";
import type { Source } from "../../io/source.ts";
import type { Program } from "../../program/program.ts";
import { type Arguments, overwrittenFiles } from "../arguments/typed.ts";
import { quoted, say } from "../messages.ts";

const OWNER_ONLY = 0o600;

/** Fails as opening it for output would, but leaves its content. */
function requireWritable(path: string): void {
  Deno.openSync(path, { write: true }).close();
}

/** Makes an empty file called `name`, with a number if that is taken, or else in the system's temporary folder. */
function newFile(name: string): string {
  for (let number = 1;; number++) {
    const path = number === 1 ? name : `${name}.${number}`;
    try {
      Deno.openSync(path, { write: true, createNew: true, mode: OWNER_ONLY }).close();
      return path;
    } catch (error) {
      if (!(error instanceof Deno.errors.AlreadyExists)) return Deno.makeTempFileSync({ prefix: "tee-" });
    }
  }
}

function backUp(path: string, reason: string): void {
  if (!fileAt(path)?.info.size) return;
  const backup = newFile(`${path}.bak`);
  Deno.copyFileSync(path, backup);
  say(`${quoted(path)}: ${reason}, so its old content is kept as ${quoted(backup)}`);
}

/** If the file has content, waits for the first bytes of the input, and makes a backup if there are none. */
export async function backUpIfNoInput(path: string, input: Source): Promise<void> {
  if (!fileAt(path)?.info.size) return;
  requireWritable(path);
  if (await input.isEmpty()) backUp(path, "it is an output and the input was empty");
}

function stateOf(path: string): string {
  const info = statOf(path);
  return `${info?.ino} ${info?.size} ${info?.mtime?.getTime()}`;
}

/**
 * The files with content that would be truncated and that the program is given, also as in `--file=s` or `if=s`. Each
 * has its present state, so this must come before the program starts.
 */
export function outputsAmongWords(args: Arguments): Map<string, string> {
  const paths = overwrittenFiles(args).filter((path) => fileAt(path)?.info.size);
  const named = paths.length > 0 ? args.run!.flatMap((word) => [word, word.replace(/^[^=]*=/, "")]).map(fileAt) : [];
  const isNamed = (path: string): boolean => named.some((file) => file && isSameFile(file, fileAt(path)));
  return new Map(paths.filter(isNamed).map((path) => [path, stateOf(path)]));
}

/** The new content of a file that the program may be reading. It waits beside the file until the program has ended. */
export class StagedFile {
  readonly stagingPath: string;

  constructor(readonly path: string, private readonly options: FileOptions, private readonly oldState: string) {
    if (statOf(path)) requireWritable(path);
    this.stagingPath = newFile(temporaryNameBeside(path));
  }

  /** `output` is what wrote the new content. If that failed, the file stays as it was. */
  async commit(output: Output, program: Program): Promise<void> {
    const isWhole = (await program.ended).code === 0 && !program.sources.some((source) => source.isStopped);
    const isChanged = stateOf(this.path) !== this.oldState;
    try {
      // A program that was told to write the file itself, as by `sort -o s`, has left the result there.
      if (!output.failure && !(isChanged && output.bytesWritten === 0)) {
        if (isChanged) backUp(this.path, "the program wrote to it too");
        else if (!isWhole) backUp(this.path, "the program may have read it and did not succeed");
        await this.#copyBack();
      }
    } catch (cause) {
      throw new Error(`${reasonOf(cause)}; its new content is in ${quoted(this.stagingPath)}`, { cause });
    }
    Deno.removeSync(this.stagingPath);
  }

  /** Unlike a rename, this keeps the file's links, owner and attributes, as overwriting it always does. */
  async #copyBack(): Promise<void> {
    const staged = new Original(this.stagingPath);
    try {
      const { sink } = await openFile(this.path, this.options);
      for (const piece of staged.pieces()) await sink.write(() => piece);
      await sink.close?.();
    } finally {
      staged.close();
    }
  }
}
