/** Text options as people give them, which the command and the library share. */

import type { StepOptions } from "./steps.ts";

export type { Patterns } from "./steps.ts";

/** What to do with bytes that cannot be decoded and characters that cannot be encoded. */
export type ErrorMode = "escape" | "replace" | "strict";

/** How the input is read. */
export interface InputOptions {
  /** The input's encoding. The default, `"auto"`, detects it line by line. */
  from?: string;
  /** The Windows locale that wrote the input, such as `"pl-PL"`. */
  locale?: string;
  /** Undo earlier wrong decoding. */
  repair?: boolean;
  /** The default is `"escape"`. */
  errors?: ErrorMode;
}

/** How an output is written. Each of these makes it a text output. */
export interface OutputOptions extends StepOptions {
  /** Write UTF-8, and change nothing else. */
  text?: boolean;
  /** The output's encoding. The default is UTF-8. */
  to?: string;
  /** Force or forbid a BOM. By default the name in `to` decides. */
  bom?: boolean;
}
