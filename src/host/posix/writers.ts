/** Finds the processes that may still write to a pseudo-terminal. */

function orElse<Result>(ask: () => Result, otherwise: Result): Result {
  try {
    return ask();
  } catch {
    // The process has ended, or belongs to another user.
    return otherwise;
  }
}

function numbersIn(folder: string): number[] {
  return orElse(() => [...Deno.readDirSync(folder)], []).map(({ name }) => Number(name)).filter((number) => number > 0);
}

/**
 * The other processes that have `path` open as anything but their standard input, each as "name (process 12)".
 * Undefined where the system does not tell: only Linux does, and Deno lets nobody ask without all permissions.
 */
export function writersOf(path: string): string[] | undefined {
  const processes = numbersIn("/proc");
  if (processes.length === 0) return undefined;
  const hasIt = (pid: number): boolean =>
    numbersIn(`/proc/${pid}/fd`).some((fd) => orElse(() => Deno.readLinkSync(`/proc/${pid}/fd/${fd}`), "") === path);
  return processes.filter((pid) => pid !== Deno.pid && hasIt(pid))
    .map((pid) => `${orElse(() => Deno.readTextFileSync(`/proc/${pid}/comm`).trim(), "one")} (process ${pid})`);
}
