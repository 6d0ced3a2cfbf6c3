/** Hearing signals, and dying by them. */

import { bindLibc, hasLibc } from "./ffi.ts";
import { delay, IS_MAC, IS_WINDOWS, isGranted } from "./system.ts";

/** SIGBREAK is Windows' Ctrl-Break. */
export const SIGNAL_NUMBERS = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGKILL: 9,
  SIGPIPE: 13,
  SIGALRM: 14,
  SIGTERM: 15,
  SIGBREAK: 21,
  SIGTTOU: 22,
  SIGXCPU: 24,
  SIGVTALRM: 26,
  ...IS_MAC
    ? { SIGTSTP: 18, SIGCONT: 19, SIGCHLD: 20, SIGUSR1: 30, SIGUSR2: 31 }
    : { SIGUSR1: 10, SIGUSR2: 12, SIGCHLD: 17, SIGCONT: 18, SIGTSTP: 20 },
} as const;

export type Signal = keyof typeof SIGNAL_NUMBERS;

const libc = bindLibc({
  sigaction: { parameters: ["i32", "buffer", "buffer"], result: "i32" },
  raise: { parameters: ["i32"], result: "i32" },
  strsignal: { parameters: ["i32"], result: "pointer" },
});

/** Room for a `struct sigaction`. Its first word is the handler: 0 for the default, 1 to ignore. */
function signalAction(handler: "default" | "ignore"): Uint32Array<ArrayBuffer> {
  return new Uint32Array(64).fill(Number(handler === "ignore"), 0, 1);
}

export function isIgnored(signal: Signal): boolean {
  const action = signalAction("default");
  if (hasLibc) libc.sigaction(SIGNAL_NUMBERS[signal], null, action);
  return action[0] === 1 && action[1] === 0;
}

/** Needs `hasLibc`. Returns a function that puts the former action back. */
export function setAction(signal: Signal, handler: "default" | "ignore"): () => void {
  const former = signalAction("default");
  libc.sigaction(SIGNAL_NUMBERS[signal], signalAction(handler), former);
  return () => libc.sigaction(SIGNAL_NUMBERS[signal], former, null);
}

/** What a shell says of a program that this signal has ended, such as "Segmentation fault". */
export function describeSignal(signal: number): string {
  const description = hasLibc && libc.strsignal(signal);
  return description ? Deno.UnsafePointerView.getCString(description) : `Ended by signal ${signal}`;
}

const listeners = new Map<Signal, () => void>();

function listen(signal: Signal, listener: () => void): void {
  listeners.set(signal, listener);
  Deno.addSignalListener(signal, listener);
}

/**
 * Half a second after its start, `deno run` 2.9 begins to open a debugger on SIGUSR1. Deno installs its handler for a
 * signal only once, so making it do that now, and putting the old action back, keeps the signal as deadly as usual.
 */
function keepDebuggerShut(): void {
  const wasIgnored = isIgnored("SIGUSR1");
  listen("SIGUSR1", async () => Deno.exit(await dieBy("SIGUSR1")));
  if (hasLibc) setAction("SIGUSR1", wasIgnored ? "ignore" : "default");
}

/** Call it once. A signal that was ignored when tee started, as under nohup, stays ignored, for children too. */
export function onSignals(signals: Signal[], handle: (signal: Signal) => void): void {
  const existing = signals.filter((signal) => signal === "SIGINT" || IS_WINDOWS === (signal === "SIGBREAK"));
  const ignored = existing.filter(isIgnored);
  existing.filter((signal) => !ignored.includes(signal)).forEach((signal) => listen(signal, () => handle(signal)));
  if (!IS_WINDOWS && !signals.includes("SIGUSR1")) keepDebuggerShut();
  // With its first listener Deno takes over SIGHUP, SIGINT and SIGTERM all at once.
  ignored.forEach((signal) => setAction(signal, "ignore"));
}

/** Ends tee as the signal would have. Where that cannot be done, returns the status to exit with. */
export async function dieBy(signal: Signal): Promise<number> {
  if (hasLibc) {
    setAction(signal, "default");
    // This returns only in process 1, which the kernel shields.
    libc.raise(SIGNAL_NUMBERS[signal]);
  } else if (!IS_WINDOWS && signal !== "SIGUSR1" && isGranted({ name: "run" })) {
    // Taking the last listener away brings the default action back.
    const listener = listeners.get(signal) ?? ((): void => {});
    Deno.addSignalListener(signal, listener);
    Deno.removeSignalListener(signal, listener);
    Deno.kill(Deno.pid, signal);
    await delay(100);
  }
  return 128 + SIGNAL_NUMBERS[signal];
}
