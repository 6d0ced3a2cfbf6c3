/**
 * The new content of a file, on its way to take the old file's place. It is written beside the file,
 * forced to disk, and renamed over it, so that the name leads at every moment to one whole version.
 */

import { sayFailure } from "../cli/messages.ts";
import { copyAttributes } from "../host/attributes.ts";
import { IS_WINDOWS, reasonOf } from "../host/system.ts";
import { writerOf } from "../host/writers.ts";
import { whenReleased } from "../io/files.ts";
import type { Original } from "./original.ts";

const windows = IS_WINDOWS ? await import("../host/windows_files.ts") : undefined;

const OWNER_ONLY = 0o600;
const OWNER_WRITES = 0o200;

/** A name in the same folder, since a rename cannot cross file systems. It is short, as the file's own may not be. */
function temporaryNameBeside(path: string): string {
  return `${path.replace(IS_WINDOWS ? /[^\\/]*$/ : /[^/]*$/, "")}.tee-${crypto.randomUUID().slice(0, 13)}.tmp`;
}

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

interface Started {
  /** Of the old file, with no symbolic link in it. */
  path: string;
  backup?: string;
  temporary: string;
  file: Deno.FsFile;
}

export class Replacement {
  readonly #name: string;
  readonly #original: Original;
  readonly #backupSuffix: string | undefined;
  #started: Started | undefined;
  #isOpen = false;
  /** What has been made so far, and must go unless the replacement succeeds. */
  readonly #litter = new Set<string>();

  /** Nothing is made before the first write. */
  constructor(name: string, original: Original, backupSuffix: string | undefined) {
    this.#name = name;
    this.#original = original;
    this.#backupSuffix = backupSuffix;
  }

  write(bytes: Uint8Array): void {
    writeWhole(this.#start().file, bytes);
  }

  #start(): Started {
    if (this.#started) return this.#started;
    // The rename must replace the file behind a symbolic link, and not the link.
    const path = Deno.realPathSync(this.#name);
    // A rename would not ask, since it only needs the right to write to the folder.
    if (windows ? windows.isMarkedReadOnly(path) : !(this.#original.info.mode! & OWNER_WRITES)) {
      throw new Error("it is read-only");
    }
    const backup = this.#backupSuffix && path + this.#backupSuffix;
    this.#requireFree(backup);
    const temporary = temporaryNameBeside(path);
    try {
      this.#started = { path, backup, temporary, file: this.#create(temporary) };
    } catch (cause) {
      throw new Error(`no new file can be made in its folder (${reasonOf(cause)})`, { cause });
    }
    this.#isOpen = true;
    return this.#started;
  }

  #requireFree(backup: string | undefined): void {
    if (backup && isTaken(backup)) {
      throw new Error(`its backup with ${this.#backupSuffix} exists; move that away, or give --backup=SUFFIX`);
    }
  }

  #requireUnchanged(path: string): void {
    if (!this.#original.isStillAt(path)) throw new Error("it changed while it was being converted");
  }

  #create(path: string): Deno.FsFile {
    const file = Deno.openSync(path, { write: true, createNew: true, mode: OWNER_ONLY });
    this.#litter.add(path);
    return file;
  }

  /** If this throws, the old file is as it was. */
  async commit(): Promise<void> {
    const { path, backup, temporary, file } = this.#start();
    if (!windows) copyAttributes(path, this.#original.info, temporary, file);
    await file.sync();
    this.#close();
    // No signal is heard during one attempt, so it is never left half done.
    await whenReleased(() => {
      windows?.requireNoWriter(path);
      const writer = writerOf(path);
      if (writer) throw new Error(`${writer} has it open for writing`);
      this.#requireUnchanged(path);
      this.#requireFree(backup);
      if (windows) this.#swapOnWindows(path, temporary, backup);
      else this.#swap(path, temporary, backup);
    });
  }

  #swap(path: string, temporary: string, backup: string | undefined): void {
    if (backup) this.#keepAs(path, backup);
    Deno.renameSync(temporary, path);
    this.#litter.clear();
  }

  /** A hard link costs no room, and fails if the name is taken. */
  #keepAs(path: string, backup: string): void {
    const { info } = this.#original;
    try {
      // Through another name of the file, a linked backup could still be changed.
      if (info.nlink === 1) {
        Deno.linkSync(path, backup);
        return void this.#litter.add(backup);
      }
    } catch {
      // Some file systems have no hard links.
    }
    const copy = this.#create(backup);
    try {
      for (const piece of this.#original.pieces(0, info.size)) writeWhole(copy, piece);
      copyAttributes(path, info, backup, copy);
      copy.utimeSync(info.atime!, info.mtime!);
      copy.syncSync();
    } finally {
      copy.close();
    }
    this.#requireUnchanged(path);
  }

  #swapOnWindows(path: string, temporary: string, backup: string | undefined): void {
    const aside = backup ?? temporaryNameBeside(path);
    // An open file cannot be deleted for good.
    this.#original.close();
    windows!.replaceFile(path, temporary, aside);
    this.#litter.clear();
    if (!backup) this.#litter.add(aside);
  }

  #close(): void {
    if (this.#isOpen) this.#started!.file.close();
    this.#isOpen = false;
  }

  /** Removes whatever is left over. It may be called at any moment, as on a signal. */
  clearUp(): void {
    this.#close();
    for (const path of this.#litter) {
      this.#litter.delete(path);
      try {
        Deno.removeSync(path);
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound)) sayFailure(path, error);
      }
    }
  }
}
