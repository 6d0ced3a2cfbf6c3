/** Opens the files that the user named. */

import { hasLibc } from "../host/ffi.ts";
import { openForWriting } from "../host/posix/descriptors.ts";
import { delay, IS_WINDOWS, isConsolePath, isDevicePath, statOf } from "../host/system.ts";
import type { Bytes, Sink } from "./output.ts";
import { consoleSink, DescriptorSink, writeAll, writerSink } from "./sinks.ts";

/** A write this large is worth handing to another thread. */
const LARGE_WRITE = 64 * 1024;
/** How long a file that another Windows program holds open is waited for, and how often it is tried. */
const SHARING_PATIENCE_MS = 5000;
const SHARING_RETRY_MS = 50;

export interface FileOptions {
  append?: boolean;
  mkdir?: boolean;
  sync?: boolean;
  /** The main thread has converting to do, so large writes are better off in another. */
  overlaps?: boolean;
}

export interface OpenFile {
  sink: Sink;
  /** What a regular file held when it was opened. */
  size: number;
  /** A Windows console, by a name such as CON. */
  isConsole?: boolean;
}

class RegularFileSink implements Sink {
  readonly neverStalls = true;
  readonly #file: Deno.FsFile;
  readonly #path: string;
  readonly #options: FileOptions;

  constructor(file: Deno.FsFile, path: string, options: FileOptions) {
    this.#file = file;
    this.#path = path;
    this.#options = options;
  }

  async write(bytes: Bytes): Promise<void> {
    const file = this.#file;
    await writeAll(
      bytes,
      (rest) => this.#options.overlaps && rest.length >= LARGE_WRITE ? file.write(rest) : file.writeSync(rest),
    );
    if (this.#options.sync) await (await import("../host/files.ts")).forceToDisk(file, this.#path);
  }

  /** Another tee may be appending to the same new file, and only one of them may write the BOM. */
  async writeBom(bom: Uint8Array): Promise<void> {
    if (!this.#options.append) return this.write(() => bom);
    const unlock = await (await import("../host/files.ts")).lockBriefly(this.#file, this.#path);
    try {
      if (this.#file.statSync().size === 0) await this.write(() => bom);
    } finally {
      unlock();
    }
  }

  close(): void {
    this.#file.close();
  }
}

function makeParent(path: string): void {
  const parent = path.replace(IS_WINDOWS ? /[^\\/]*$/ : /[^/]*$/, "");
  if (parent && !isDevicePath(path) && !statOf(parent)) Deno.mkdirSync(parent, { recursive: true });
}

async function openDevice(path: string, append: boolean | undefined): Promise<OpenFile> {
  const file = await Deno.open(path, { write: true, append: append && !IS_WINDOWS });
  const show = isConsolePath(path) && (await import("../host/windows/console.ts")).openConsole();
  if (show) return { sink: consoleSink(show), size: 0, isConsole: true };
  return { sink: { ...writerSink(file), close: () => file.close() }, size: 0 };
}

/** Windows' errors for a file that another program has open, has locked, or has mapped into memory. */
function isSharingViolation(error: unknown): boolean {
  return IS_WINDOWS && /\(os error (32|33|1224)\)/.test(String(error));
}

/** Tries `attempt` again while it fails because a scanner or an editor has the file, as they mostly do briefly. */
export async function whenReleased<Result>(attempt: () => Result): Promise<Result> {
  for (const deadline = performance.now() + SHARING_PATIENCE_MS;; await delay(SHARING_RETRY_MS)) {
    try {
      return attempt();
    } catch (error) {
      if (!isSharingViolation(error) || performance.now() > deadline) throw error;
    }
  }
}

export async function openFile(path: string, options: FileOptions): Promise<OpenFile> {
  const { append } = options;
  if (options.mkdir) makeParent(path);
  const info = statOf(path);
  if (info?.isDirectory) throw new Error("Is a directory");
  // Pipes and devices are polled, which takes the descriptor that Deno keeps to itself.
  const fd = hasLibc && info && !info.isFile ? await openForWriting(path) : -1;
  if (fd >= 0) return { sink: new DescriptorSink(fd), size: 0 };
  if (isDevicePath(path) || (info && !info.isFile)) return openDevice(path, append);
  const file = await whenReleased(() => Deno.openSync(path, { write: true, create: true, append, truncate: !append }));
  return { sink: new RegularFileSink(file, path, options), size: append ? info?.size ?? 0 : 0 };
}
