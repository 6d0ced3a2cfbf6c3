/** What an entry in the table of options is. */

import type { Arguments, Group } from "../arguments.ts";

export interface Value {
  name: string;
  /** Then it is given only as `--name=value`. */
  isOptional?: boolean;
  /** The only values there are. */
  choices?: readonly string[];
  /** What a shell can offer, if other values are right too. */
  offers?: "encodings" | "locales" | "files" | "programs" | readonly string[];
}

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

/** The group's text options. Asking for them makes it a text group. */
export function text(group: Group): NonNullable<Group["text"]> {
  return group.text ??= {};
}
