/** What an entry in the table of options is. */

import type { Group, Option } from "../arguments.ts";

export type { Option, Value } from "../arguments.ts";

export interface Section {
  title: string;
  options: Option[];
}

/** The group's text options. Asking for them makes it a text group. */
export function text(group: Group): NonNullable<Group["text"]> {
  return group.text ??= {};
}
