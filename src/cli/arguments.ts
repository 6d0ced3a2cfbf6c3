/** The command line as it was typed. */

import type { FileOptions } from "../io/files.ts";
import type { InputOptions, OutputOptions } from "../text/options.ts";
import type { FileArguments } from "./options/files.ts";
import type { ProgramArguments } from "./options/program.ts";
import type { Option } from "./options/option.ts";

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

/** One use of an option. */
export interface TypedOption {
  option: Option;
  value?: string;
  /** The names of files that stand directly after it. */
  filesAfter: string[];
}

export interface Arguments extends InputOptions, ProgramArguments, FileArguments {
  /** The options in their order, from which the guards tell what was meant. */
  typed: TypedOption[];
  /** Never empty. Standard output belongs to the first. */
  groups: Group[];
  /** Something to print in place of copying. */
  print?: "help" | "version" | "encodings" | Shell;
  ignoreInterrupts?: boolean;
  /** Undefined means death by SIGPIPE. */
  outputError?: OutputErrorMode;
  input?: string;
  quiet?: boolean;
  /** Standard output is decoded text in the form that PowerShell reads exactly. */
  powershell?: boolean;
  inspect?: "text" | "json";
}
