/** What tee can be asked to start. commands/ has the rules of Windows, and advice for a command that is not found. */

import { environment, IS_WINDOWS } from "./system.ts";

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
