/** Chooses how processes are started: through FFI where that is allowed, and by Deno otherwise. */

import { type Command, wordsOf } from "../host/commands.ts";
import { IS_WINDOWS } from "../host/system.ts";
import type { Process, Wiring } from "./child.ts";

/** Throws `Deno.errors.NotFound` if there is no such program. */
export type Starter = (command: Command, wiring: Wiring) => Process;

/** The flag that Deno would need before tee may start `program` by itself. FFI must not get round --allow-run. */
export function missingPermission(program: string): string | undefined {
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return "--allow-ffi";
  const mayRun = (command?: string): boolean =>
    Deno.permissions.querySync({ name: "run", command }).state === "granted";
  return mayRun() || (program !== "" && mayRun(program)) ? undefined : "--allow-run";
}

export async function starterFor(command: Command): Promise<Starter> {
  if (missingPermission(wordsOf(command)[0])) return (await import("./deno_process.ts")).startWithDeno;
  return IS_WINDOWS
    ? (await import("./windows/process.ts")).startOnWindows
    : (await import("./posix/process.ts")).startOnPosix;
}
