/** Whether the terminal on standard error is tee's to draw on. */

import { hasLibc, LIBRARY } from "./libc.ts";

const FUNCTIONS = {
  tcgetpgrp: { parameters: ["i32"], result: "i32" },
  getpgrp: { parameters: [], result: "i32" },
} as const;

let libc: Deno.DynamicLibrary<typeof FUNCTIONS>["symbols"] | undefined;

/** True of a job that was started with `&`, whose drawing would land on the shell's prompt. */
export function isInBackground(): boolean {
  if (!hasLibc) return false;
  libc ??= Deno.dlopen(LIBRARY, FUNCTIONS).symbols;
  const foreground = libc.tcgetpgrp(2);
  return foreground > 0 && foreground !== libc.getpgrp();
}
