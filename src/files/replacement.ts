/**
 * The new content of a file, on its way to take the old file's place. It is written beside the file,
 * forced to disk, and renamed over it, so that the name leads at every moment to one whole version.
 */

import { forceToDisk } from "../host/files.ts";
import { copyAttributes } from "../host/posix/attributes.ts";
import { writerOf } from "../host/posix/writers.ts";
import { IS_WINDOWS, reasonOf } from "../host/system.ts";
import { whenReleased } from "../io/files.ts";
import { type Original, temporaryNameBeside } from "./original.ts";
import type { Settings } from "./settings.ts";

const windows = IS_WINDOWS ? await import("../host/windows/files.ts") : undefined;

const OWNER_ONLY = 0o600;
const OWNER_WRITES = 0o200;

/** A link that leads nowhere also takes up its name. */
function isTaken(path: string): boolean {
  try {
    Deno.lstatSync(path);
    return true;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return false;
    throw error;
  }
}

function writeWhole(file: Deno.FsFile, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;) done += file.writeSync(bytes.subarray(done));
}

/** The replacements that have made a file, which must be removed if tee is killed. */
const underWay = new Set<Replacement>();

/** May be called at any moment, as on a signal. */
export function clearUpAll(): void {
  underWay.forEach((replacement) => replacement.clearUp());
}

export class Replacement {
  readonly #path: string;
  readonly #backup: string | undefined;
  #temporaryPath?: string;
  #file?: Deno.FsFile;
  /** The files to remove when it is over. */
  readonly #leftovers = new Set<string>();

  /** The original's path has no symbolic link, or the link would be replaced. Nothing is made before the first write. */
  constructor(private readonly original: Original, private readonly settings: Settings) {
    this.#path = original.path;
    this.#backup = settings.backup && original.path + settings.backup;
  }

  write(bytes: Uint8Array): void {
    writeWhole(this.#open(), bytes);
  }

  #open(): Deno.FsFile {
    if (this.#file) return this.#file;
    // The rename would succeed even so, since it only needs the right to write to the folder.
    if (windows ? windows.isMarkedReadOnly(this.#path) : !(this.original.info.mode! & OWNER_WRITES)) {
      throw new Error("it is read-only");
    }
    this.#requireFreeBackup();
    try {
      return this.#file = this.#create(this.#temporaryPath = temporaryNameBeside(this.#path));
    } catch (cause) {
      throw new Error(`no new file can be made in its folder (${reasonOf(cause)})`, { cause });
    }
  }

  #requireFreeBackup(): void {
    if (this.#backup && isTaken(this.#backup)) {
      throw new Error(`its backup with ${this.settings.backup} exists; move that away, or give --backup=SUFFIX`);
    }
  }

  #requireUntouched(): void {
    windows?.requireNoWriter(this.#path);
    const writer = writerOf(this.#path);
    if (writer) throw new Error(`${writer} has it open for writing`);
    if (!this.original.isUntouched) throw new Error("it changed while it was being converted");
  }

  #create(path: string): Deno.FsFile {
    const file = Deno.openSync(path, { write: true, createNew: true, mode: OWNER_ONLY });
    underWay.add(this);
    this.#leftovers.add(path);
    return file;
  }

  /** Ends the content, and gives it the old file's attributes. */
  end(): void {
    const [file, { info }] = [this.#open(), this.original];
    if (!windows) copyAttributes(this.#path, info, this.#temporaryPath!, file, true);
    if (this.settings.keepDate) file.utimeSync(new Date(), info.mtime!);
  }

  /** Syncs in other threads share one wait for the disk. Where there is no disk to wait for, they are slower. */
  sync(inAnotherThread: boolean): Promise<void> {
    const file = this.#file!;
    return forceToDisk(inAnotherThread ? file : { sync: () => Promise.resolve(file.syncSync()) }, this.#temporaryPath!);
  }

  /** Follows `sync`. If this throws, the old file is as it was. */
  async commit(): Promise<void> {
    this.#close();
    // No signal is heard during one attempt, so it is never left half done.
    if (windows) return whenReleased(() => this.#swapOnWindows());
    this.#requireUntouched();
    this.#requireFreeBackup();
    if (this.#backup) await this.#keepAs(this.#backup);
    Deno.renameSync(this.#temporaryPath!, this.#path);
    this.#leftovers.clear();
  }

  /** A hard link costs no room, and fails if the name is taken. */
  async #keepAs(backup: string): Promise<void> {
    const { info } = this.original;
    try {
      // If the file has other hard links, writing to one of those would change a linked backup too.
      if (info.nlink === 1) {
        Deno.linkSync(this.#path, backup);
        return void this.#leftovers.add(backup);
      }
    } catch {
      // Some file systems have no hard links.
    }
    const copy = this.#create(backup);
    try {
      for (const piece of this.original.pieces()) writeWhole(copy, piece);
      copyAttributes(this.#path, info, backup, copy, false);
      copy.utimeSync(info.atime!, info.mtime!);
      await forceToDisk(copy, backup);
    } finally {
      copy.close();
    }
    this.#requireUntouched();
  }

  #swapOnWindows(): void {
    this.#requireUntouched();
    this.#requireFreeBackup();
    const aside = this.#backup ?? temporaryNameBeside(this.#path);
    // Windows keeps the name of a deleted file taken for as long as it is open.
    this.original.close();
    windows!.replaceFile(this.#path, this.#temporaryPath!, aside);
    this.#leftovers.clear();
    if (!this.#backup) this.#leftovers.add(aside);
  }

  #close(): void {
    this.#file?.close();
    this.#file = undefined;
  }

  /** Removes whatever is left over. */
  clearUp(): void {
    this.#close();
    underWay.delete(this);
    for (const path of this.#leftovers) {
      this.#leftovers.delete(path);
      try {
        Deno.removeSync(path);
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound)) this.settings.onLeftover(path, error);
      }
    }
  }
}
