/**
 * The new content of a file, on its way to take the old file's place. It is written beside the file,
 * forced to disk, and renamed over it, so that the name leads at every moment to one whole version.
 */

import { forceToDisk } from "../host/files.ts";
import { copyAttributes } from "../host/posix/attributes.ts";
import { writerOf } from "../host/posix/writers.ts";
import { IS_WINDOWS, reasonOf } from "../host/system.ts";
import { whenReleased } from "../io/files.ts";
import type { Original } from "./original.ts";
import type { Settings } from "./settings.ts";

const windows = IS_WINDOWS ? await import("../host/windows/files.ts") : undefined;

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

/** Those that have made a file which must go unless they succeed. */
const underWay = new Set<Replacement>();

/** May be called at any moment, as on a signal. */
export function clearUpAll(): void {
  underWay.forEach((replacement) => replacement.clearUp());
}

export class Replacement {
  readonly #path: string;
  readonly #original: Original;
  readonly #settings: Settings;
  readonly #backup: string | undefined;
  #temporary?: { path: string; file?: Deno.FsFile };
  readonly #litter = new Set<string>();

  /** `path` has no symbolic link in it, or the link would be replaced. Nothing is made before the first write. */
  constructor(path: string, original: Original, settings: Settings) {
    this.#path = path;
    this.#original = original;
    this.#settings = settings;
    this.#backup = settings.backup && path + settings.backup;
  }

  write(bytes: Uint8Array): void {
    writeWhole(this.#start().file!, bytes);
  }

  #start(): { path: string; file?: Deno.FsFile } {
    if (this.#temporary) return this.#temporary;
    // A rename would not ask, since it only needs the right to write to the folder.
    if (windows ? windows.isMarkedReadOnly(this.#path) : !(this.#original.info.mode! & OWNER_WRITES)) {
      throw new Error("it is read-only");
    }
    this.#requireFreeBackup();
    const path = temporaryNameBeside(this.#path);
    try {
      return this.#temporary = { path, file: this.#create(path) };
    } catch (cause) {
      throw new Error(`no new file can be made in its folder (${reasonOf(cause)})`, { cause });
    }
  }

  #requireFreeBackup(): void {
    if (this.#backup && isTaken(this.#backup)) {
      throw new Error(`its backup with ${this.#settings.backup} exists; move that away, or give --backup=SUFFIX`);
    }
  }

  #requireUntouched(): void {
    windows?.requireNoWriter(this.#path);
    const writer = writerOf(this.#path);
    if (writer) throw new Error(`${writer} has it open for writing`);
    if (!this.#original.isStillAt(this.#path)) throw new Error("it changed while it was being converted");
  }

  #create(path: string): Deno.FsFile {
    const file = Deno.openSync(path, { write: true, createNew: true, mode: OWNER_ONLY });
    underWay.add(this);
    this.#litter.add(path);
    return file;
  }

  /** Ends the content. */
  end(): void {
    const [{ path, file }, { info }] = [this.#start(), this.#original];
    if (!windows) copyAttributes(this.#path, info, path, file!, true);
    if (this.#settings.keepDate) file!.utimeSync(new Date(), info.mtime!);
  }

  /** Another thread lets many syncs share one wait for the disk. Where there is no wait, it only costs. */
  sync(mayWait: boolean): Promise<void> {
    const { file, path } = this.#temporary!;
    return forceToDisk(mayWait ? file! : { sync: () => Promise.resolve(file!.syncSync()) }, path);
  }

  /** Follows `sync`. If this throws, the old file is as it was. */
  async commit(): Promise<void> {
    this.#close();
    // No signal is heard during one attempt, so it is never left half done.
    if (windows) return whenReleased(() => this.#swapOnWindows());
    this.#requireUntouched();
    this.#requireFreeBackup();
    if (this.#backup) await this.#keepAs(this.#backup);
    Deno.renameSync(this.#temporary!.path, this.#path);
    this.#litter.clear();
  }

  /** A hard link costs no room, and fails if the name is taken. */
  async #keepAs(backup: string): Promise<void> {
    const { info } = this.#original;
    try {
      // Through another name of the file, a linked backup could still be changed.
      if (info.nlink === 1) {
        Deno.linkSync(this.#path, backup);
        return void this.#litter.add(backup);
      }
    } catch {
      // Some file systems have no hard links.
    }
    const copy = this.#create(backup);
    try {
      for (const piece of this.#original.pieces()) writeWhole(copy, piece);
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
    // An open file cannot be deleted for good.
    this.#original.close();
    windows!.replaceFile(this.#path, this.#temporary!.path, aside);
    this.#litter.clear();
    if (!this.#backup) this.#litter.add(aside);
  }

  #close(): void {
    this.#temporary?.file?.close();
    delete this.#temporary?.file;
  }

  /** Removes whatever is left over. */
  clearUp(): void {
    this.#close();
    underWay.delete(this);
    for (const path of this.#litter) {
      this.#litter.delete(path);
      try {
        Deno.removeSync(path);
      } catch (error) {
        if (!(error instanceof Deno.errors.NotFound)) this.#settings.onLitter(path, error);
      }
    }
  }
}
