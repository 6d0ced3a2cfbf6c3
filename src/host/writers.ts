/**
 * Finds out from Linux's /proc which files other programs have open for writing. Such a program would
 * go on writing to the old file after it was replaced, and all that it wrote would be lost.
 */

/** Reading /proc takes a while on a busy machine, so a list is used for this many times as long as it took to make. */
const REUSE_FACTOR = 20;

let known: { writers: Map<string, string>; goodUntil: number } | undefined;

/** A process may end at any moment, and those of other users cannot be looked into. */
function orNothing<Result>(look: () => Result): Result | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  return orNothing(() => [...Deno.readDirSync(folder)].map(({ name }) => name)) ?? [];
}

/** For each path, the number of a process that writes to it. */
function findWriters(): Map<string, string> {
  const OWNER_WRITES = 0o200;
  const writers = new Map<string, string>();
  for (const pid of namesIn("/proc").filter((name) => /^\d+$/.test(name))) {
    for (const descriptor of namesIn(`/proc/${pid}/fd`)) {
      const link = `/proc/${pid}/fd/${descriptor}`;
      // The link's own mode says how the file was opened.
      orNothing(() => Deno.lstatSync(link).mode! & OWNER_WRITES && writers.set(Deno.readLinkSync(link), pid));
    }
  }
  return writers;
}

/** Names a process that has the file open for writing, such as `nginx (process 812)`. `path` must be a real path. */
export function writerOf(path: string): string | undefined {
  if (Deno.build.os !== "linux") return undefined;
  const start = performance.now();
  // A writer that is on the list may have left since.
  if (!known || start > known.goodUntil || known.writers.has(path)) {
    known = { writers: findWriters(), goodUntil: start + REUSE_FACTOR * (performance.now() - start) };
  }
  const pid = known.writers.get(path);
  return pid && `${orNothing(() => Deno.readTextFileSync(`/proc/${pid}/comm`).trim()) ?? "a program"} (process ${pid})`;
}
