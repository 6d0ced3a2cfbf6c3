/** Forces a file's content to disk. */

import { close, hasLibc, sync } from "./libc.ts";
import { open } from "./posix/descriptors.ts";

/** What macOS answers where a file system lacks F_FULLFSYNC: ENODEV, EINVAL, ENOTTY, ENOTSUP and EOPNOTSUPP. */
const UNSUPPORTED = /\(os error (19|22|25|45|102)\)/;

/** Deno keeps its descriptor to itself, but an fsync covers the file through whichever descriptor it is asked. */
function fsync(path: string): boolean {
  const O_RDONLY = 0;
  const fd = open(path, O_RDONLY);
  const isDone = sync(fd);
  close(fd);
  return isDone;
}

/** On macOS, Deno's sync is F_FULLFSYNC, which SMB shares refuse. There a plain fsync is the most that can be had. */
export async function forceToDisk(file: Pick<Deno.FsFile, "sync">, path: string): Promise<void> {
  try {
    await file.sync();
  } catch (error) {
    if (!hasLibc || !UNSUPPORTED.test(String(error)) || !fsync(path)) throw error;
  }
}
