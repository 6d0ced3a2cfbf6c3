/** A lock and a sync for open files, where those of Deno fall short. */

import { hasLibc } from "./ffi.ts";
import { close, open, sync } from "./posix/descriptors.ts";
import { delay, IS_WINDOWS } from "./system.ts";
import { closeHandles, GENERIC_READ, hasKernel32, kernel32, openHandle } from "./windows/kernel32.ts";

/** Whoever holds the lock longer than this is not a tee writing a BOM. */
const PATIENCE_MS = 200;
const RETRY_MS = 5;
/** The offset of the locked byte is 2^62, given in two halves. */
const [OFFSET_LOW, OFFSET_HIGH] = [0, 0x4000_0000];

/**
 * Deno's lock fails on a handle that was opened only for appending. On any other handle it covers the whole file, and
 * makes other processes' reads and writes fail. So this locks one byte that no file is long enough to have.
 */
async function lockOnWindows(path: string, patience: number): Promise<() => void> {
  const handle = hasKernel32 && openHandle(path, GENERIC_READ);
  if (!handle) return () => {};
  const deadline = performance.now() + patience;
  while (!kernel32.LockFile(handle, OFFSET_LOW, OFFSET_HIGH, 1, 0) && performance.now() < deadline) {
    await delay(RETRY_MS);
  }
  return () => {
    // Closing the handle would end the lock too, but Windows may take its time over that.
    kernel32.UnlockFile(handle, OFFSET_LOW, OFFSET_HIGH, 1, 0);
    closeHandles(handle);
  };
}

/**
 * Locks `file`, which was opened as `path`, and resolves to the function that unlocks it. If the lock cannot be had
 * within `patience` milliseconds, the caller goes on without it.
 */
export async function lockBriefly(file: Deno.FsFile, path: string, patience = PATIENCE_MS): Promise<() => void> {
  if (IS_WINDOWS) return lockOnWindows(path, patience);
  const locking = file.lock(true);
  await new Promise((resolve) => {
    const timer = setTimeout(resolve, patience);
    locking.then(resolve, resolve).finally(() => clearTimeout(timer));
  });
  return () => void locking.then(() => file.unlockSync()).catch(() => {});
}

/** What macOS answers where a file system lacks F_FULLFSYNC: ENODEV, EINVAL, ENOTTY, ENOTSUP and EOPNOTSUPP. */
const UNSUPPORTED = /\(os error (19|22|25|45|102)\)/;

/** On macOS, Deno's sync is F_FULLFSYNC, which SMB shares refuse. There a plain fsync is the most that can be had. */
export async function forceToDisk(file: Pick<Deno.FsFile, "sync">, path: string): Promise<void> {
  try {
    await file.sync();
  } catch (error) {
    if (!hasLibc || !UNSUPPORTED.test(String(error))) throw error;
    // Deno keeps its descriptor to itself, but an fsync covers the file through whichever descriptor it is asked.
    const fd = open(path);
    const isDone = sync(fd);
    close(fd);
    if (!isDone) throw error;
  }
}
