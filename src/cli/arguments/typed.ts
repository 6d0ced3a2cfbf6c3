/** The command line as it was typed. */

import type { FileArguments } from "../../files/settings.ts";
import type { FileOptions } from "../../io/files.ts";
import type { InputOptions, OutputOptions } from "../../text/options/given.ts";

export const OUTPUT_ERROR_MODES = ["warn", "warn-nopipe", "exit", "exit-nopipe"] as const;
export type OutputErrorMode = typeof OUTPUT_ERROR_MODES[number];

export const SHELLS = ["powershell", "bash", "zsh", "fish"] as const;
export type Shell = typeof SHELLS[number];

export interface Group extends FileOptions {
  files: string[];
  pipes: string[];
  /** Undefined for a group that gets bytes. */
  text?: OutputOptions & { match?: string[]; exclude?: string[] };
}

export interface Value {
  name: string;
  /** If so, it can be given only as `--name=value`. */
  isOptional?: boolean;
  /** The only values there are. */
  choices?: readonly string[];
  /** What a shell can offer, if other values are right too. */
  offers?: "encodings" | "locales" | "files" | "programs" | readonly string[];
}

/** An entry in the table of options. */
export interface Option {
  long?: string;
  short?: string;
  value?: Value;
  /** One of GNU tee's, which may be shortened. Ours may not, so that a new one never breaks a script. */
  isGnu?: boolean;
  /** A line of --help. */
  help: string;
  /** What the manual adds. */
  details?: string;
  apply(args: Arguments, group: Group, value: string | undefined): unknown;
}

export interface Section {
  title: string;
  options: Option[];
}

/** One use of an option. */
export interface TypedOption {
  option: Option;
  value?: string;
  /** The names of files that stand directly after it. */
  filesAfter: string[];
}

export interface Arguments extends InputOptions, FileArguments {
  /** The options in their order, from which the guards tell what was meant. */
  typed: TypedOption[];
  /** There is always one. Standard output belongs to the first. */
  groups: Group[];
  /** Something to print in place of copying. */
  print?: "help" | "version" | "encodings" | Shell;
  ignoreInterrupts?: boolean;
  /** If undefined, a broken pipe kills tee by SIGPIPE. */
  outputError?: OutputErrorMode;
  input?: string;
  quiet?: boolean;
  /** Standard output is decoded text in the form that PowerShell reads exactly. */
  powershell?: boolean;
  inspect?: "text" | "json";
  /** The program and its arguments. */
  run?: string[];
  /** Standard error is read from a pipe of its own. Never under --tty, since a terminal is one stream. */
  stderr?: boolean;
  /** Standard error shares the pipe of standard output. */
  mergesStderr?: boolean;
  tty?: boolean;
  /** The terminal is the program's standard input too, and tee's input is typed into it. */
  typesInput?: boolean;
}

export function overwrittenFiles({ groups }: Arguments): string[] {
  return groups.flatMap(({ files, append }) => append ? [] : files);
}
