/** The one table of options. Parsing, --help, the manual page and the completions all come from it. */

import type { Option, Section } from "./arguments.ts";
import { FILES } from "./options/files.ts";
import { GENERAL } from "./options/general.ts";
import { INPUT } from "./options/input.ts";
import { OUTPUTS } from "./options/outputs.ts";
import { TEXT } from "./options/text.ts";

export type { Option };

export const SECTIONS: Section[] = [INPUT, OUTPUTS, TEXT, FILES, GENERAL];

export const OPTIONS: Option[] = SECTIONS.flatMap((section) => section.options);
