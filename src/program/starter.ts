/** Chooses how processes are started: through FFI where that is allowed, and by Deno otherwise. */

import { programInvocation } from "../host/commands.ts";
import { IS_WINDOWS } from "../host/system.ts";
import type { Process, Wiring } from "./child.ts";

/** Starts a program with its arguments. `StartError.from` explains what it throws. */
export type Starter = (words: readonly string[], wiring: Wiring) => Process;

/** The flag that Deno would need before tee may start `program` by itself. FFI must not get round --allow-run. */
export function missingPermission(program: string): string | undefined {
  if (Deno.permissions.querySync({ name: "ffi" }).state !== "granted") return "--allow-ffi";
  const mayRun = (command?: string): boolean =>
    Deno.permissions.querySync({ name: "run", command }).state === "granted";
  return mayRun() || (program !== "" && mayRun(program)) ? undefined : "--allow-run";
}

export async function starterFor(program: string): Promise<Starter> {
  if (missingPermission(program)) {
    const { startWithDeno } = await import("./deno_process.ts");
    return ([name, ...args], wiring) => startWithDeno(programInvocation(name!, args), wiring);
  }
  return IS_WINDOWS
    ? (await import("./windows/process.ts")).startOnWindows
    : (await import("./posix/process.ts")).startOnPosix;
}
