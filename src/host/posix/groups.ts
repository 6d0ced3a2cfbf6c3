/** Process groups, the foreground of a terminal, and sending signals. */

import { bindLibc, hasLibc } from "../ffi.ts";
import { setAction, type Signal, SIGNAL_NUMBERS } from "../signals.ts";

const libc = bindLibc({
  kill: { parameters: ["i32", "i32"], result: "i32" },
  getpgid: { parameters: ["i32"], result: "i32" },
  tcgetpgrp: { parameters: ["i32"], result: "i32" },
  tcsetpgrp: { parameters: ["i32", "i32"], result: "i32" },
});

/** A negative `pid` names a group. A process that has just ended is no error. */
export function kill(pid: number, signal: Signal): void {
  libc.kill(pid, SIGNAL_NUMBERS[signal]);
}

export function hasMembers(group: number): boolean {
  return libc.kill(-group, 0) === 0;
}

/** Negative if there is no such process. */
export function groupOf(pid: number): number {
  return libc.getpgid(pid);
}

export function ownGroup(): number {
  return groupOf(Deno.pid);
}

/** Undefined unless it is the controlling terminal of this process, or the master side of a pseudo-terminal. */
export function foregroundGroup(terminal: number): number | undefined {
  const group = libc.tcgetpgrp(terminal);
  return group < 0 ? undefined : group;
}

/** True of a job that was started with `&`, if `terminal` is its controlling one. */
export function isInBackground(terminal: number): boolean {
  return hasLibc && (foregroundGroup(terminal) || ownGroup()) !== ownGroup();
}

export function setForegroundGroup(terminal: number, group: number): void {
  libc.tcsetpgrp(terminal, group);
}

/** Sends a signal while this process takes the default action on it or ignores it, whatever listener it has. */
function killUnheard(pid: number, signal: Signal, action: "default" | "ignore"): void {
  const restore = setAction(signal, action);
  kill(pid, signal);
  restore();
}

/** Signals the other processes in this group, such as the script that started tee. */
export function signalRestOfGroup(signal: Signal): void {
  killUnheard(0, signal, "ignore");
}

/** Stops as Ctrl-Z would, and returns once continued. Where no shell could continue it, it returns at once. */
export function suspend(whom: "process" | "group"): void {
  killUnheard(whom === "group" ? 0 : Deno.pid, "SIGTSTP", "default");
}
