/** A process that tee has started, whichever way that was done. */

import type { Ending } from "../host/posix/spawn.ts";
import type { Signal } from "../host/signals.ts";
import { environment, IS_WINDOWS } from "../host/system.ts";
import type { Sink } from "../io/output.ts";
import { settlesWithin, type Source } from "../io/source.ts";

export type { Ending };

/** How long a child that has lost its pipe gets to end by itself, and then to obey SIGTERM. */
const GRACE_MS = [500, 2000] as const;

/** A program with its arguments, or a line for the system's shell. */
export type Command = readonly string[] | string;

export function windowsProgram(name: string): string {
  return `${environment("SystemRoot") ?? "C:\\Windows"}\\System32\\${name}`;
}

/** The program that a command starts, and its arguments. cmd's line cannot be put as arguments, so it is left out. */
export function wordsOf(command: Command): [program: string, ...args: string[]] {
  if (typeof command !== "string") return [command[0]!, ...command.slice(1)];
  return IS_WINDOWS ? [windowsProgram("cmd.exe")] : ["/bin/sh", "-c", command];
}

/**
 * Two jobs need a process of their own, and the only program that every system has is tee. So it starts itself again,
 * as `tee --run tee:ROLE`, and main.ts plays that role. These names are no part of its interface.
 */
export function teeInRole(role: "canary" | "leader", ...args: string[]): string[] {
  const script = ["run", "--quiet", "--no-config", "--no-lock", "-A", import.meta.resolve("../../main.ts")];
  return [Deno.execPath(), ...Deno.build.standalone ? [] : script, "--run", `tee:${role}`, ...args];
}

/** Which standard streams of a child are pipes to tee. It inherits the others. */
export interface Wiring {
  stdin?: "pipe";
  stdout?: "pipe";
  /** With "merge" it shares the pipe of standard output. */
  stderr?: "pipe" | "merge";
}

/** What each way of starting a process gives. */
export interface Process {
  ended: Promise<Ending>;
  kill(signal: Signal): void;
  /** Its standard input, if that is a pipe. */
  input?: Sink;
  /** Its standard output and then its standard error, as far as they are pipes. */
  outputs: Source[];
  /** Whether it has moved to a process group other than tee's. Left out where that cannot be known. */
  hasLeftGroup?(): boolean;
}

/** Throws `Deno.errors.NotFound` if there is no such program. */
export type Starter = (command: Command, wiring: Wiring) => Process;

export class Child {
  readonly process: Process;
  readonly ended: Promise<Ending>;
  hasEnded = false;

  constructor(process: Process) {
    this.process = process;
    this.ended = process.ended.finally(() => this.hasEnded = true);
  }

  signal(signal: Signal): void {
    if (!this.hasEnded) this.process.kill(signal);
  }

  /** Makes sure that it ends. Resolves to whether it had to be told to. */
  async dismiss(): Promise<boolean> {
    if (this.hasEnded || await settlesWithin(this.ended, GRACE_MS[0])) return false;
    this.signal("SIGTERM");
    if (!await settlesWithin(this.ended, GRACE_MS[1])) this.signal("SIGKILL");
    await this.ended;
    return true;
  }
}
