/** Finds out from Linux's /proc who else may write to a file or a terminal. Deno shows that only with all permissions. */

import { attempt, IS_LINUX } from "../system.ts";

/** Reading /proc takes a while on a busy machine, so a list is used for this many times as long as it took to make. */
const REUSE_FACTOR = 50;

interface Opening {
  pid: number;
  fd: number;
  path: string;
}

/** A process may end at any moment, and those of other users cannot be looked into. */
function numbersIn(folder: string): number[] {
  return attempt(() => [...Deno.readDirSync(folder)].map(({ name }) => Number(name)).filter(Number.isInteger)) ?? [];
}

function openingsForWriting(): Opening[] {
  const OWNER_WRITES = 0o200;
  return numbersIn("/proc").flatMap((pid) =>
    numbersIn(`/proc/${pid}/fd`).flatMap((fd) => {
      const link = `/proc/${pid}/fd/${fd}`;
      // The link's own mode says how the file was opened.
      const path = attempt(() => Deno.lstatSync(link).mode! & OWNER_WRITES && Deno.readLinkSync(link));
      return path ? [{ pid, fd, path }] : [];
    })
  );
}

/** Such as `nginx (process 812)`. */
function nameOf(pid: number): string {
  return `${attempt(() => Deno.readTextFileSync(`/proc/${pid}/comm`).trim()) ?? "a program"} (process ${pid})`;
}

let known: { writers: Map<string, number>; goodUntil: number } | undefined;

/** Names a process that would go on writing to the old file if it were replaced. `path` must be a real path. */
export function writerOf(path: string): string | undefined {
  if (!IS_LINUX) return undefined;
  const start = performance.now();
  // A writer that is on the list may have left since.
  if (!known || start > known.goodUntil || known.writers.has(path)) {
    const writers = new Map(openingsForWriting().map(({ path, pid }) => [path, pid]));
    known = { writers, goodUntil: start + REUSE_FACTOR * (performance.now() - start) };
  }
  const pid = known.writers.get(path);
  return pid ? nameOf(pid) : undefined;
}

/** Names the others who have a terminal open as more than their standard input. Undefined if the system does not tell. */
export function terminalWriters(terminal: string): string[] | undefined {
  const openings = openingsForWriting();
  const others = openings.filter(({ pid, fd, path }) => path === terminal && fd > 0 && pid !== Deno.pid);
  return openings.length > 0 ? others.map(({ pid }) => nameOf(pid)) : undefined;
}
