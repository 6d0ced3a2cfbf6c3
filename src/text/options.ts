/** Text options as people give them, which the command and the library share. */

import type { StepOptions } from "./steps.ts";

export type { Patterns } from "./steps.ts";

/** What to do with bytes that cannot be decoded and characters that cannot be encoded. */
export type ErrorMode = "escape" | "replace" | "strict";

/** Those, and the modes that leave a character out or write one like it. */
export type AnyErrorMode = ErrorMode | "drop" | "translit";

/** How the input is read. */
export interface InputOptions {
  /**
   * The input's encoding. `"auto"` detects it line by line.
   * @default {"auto"}
   */
  from?: string;
  /** `"cr"` takes a CR for a line end, as old Mac programs meant it. Lines then end in LF, unless `eol` is set. */
  fromEol?: "cr";
  /** The Windows locale that wrote the input, such as `"pl-PL"`. */
  locale?: string;
  /** Undo earlier wrong decoding. */
  repair?: boolean;
  /**
   * What becomes of faults: `"escape"` writes `\x81` or `\u{4F1A}`, `"replace"` writes U+FFFD or `?`, and `"strict"`
   * stops with a `ConversionError`. Every call also takes `"drop"`, which leaves the fault out, and `"translit"`,
   * which writes `e` for `é`.
   * @default {"escape"}
   */
  errors?: ErrorMode;
}

/** How an output is written. Setting any of these makes it a text output, and so does `bom: false`. */
export interface OutputOptions extends StepOptions {
  /** Write UTF-8, and change nothing else. */
  text?: boolean;
  /**
   * The output's encoding.
   * @default {"utf-8"}
   */
  to?: string;
  /** Force or forbid a BOM. By default the name in `to` decides. */
  bom?: boolean;
}
