/** The options that change lines. Byte mode may import this file: it does not load the core. */

/** What is done to the lines of an output. */
export interface StepOptions {
  /** Rewrite line ends. */
  eol?: "lf" | "crlf";
  /** Give the lines as a terminal finally showed them. */
  plain?: boolean;
  /** Leave out lines of white space. */
  dropBlank?: boolean;
  /** Keep only lines that match one of these. */
  match?: Patterns;
  /** Leave out lines that match one of these. */
  exclude?: Patterns;
  /** Make `match` and `exclude` ignore case. */
  ignoreCase?: boolean;
  /** Put the time before each line: `"iso"`, `"utc"`, `"elapsed"`, `"delta"` or a strftime pattern. */
  timestamp?: string;
}

/** Regular expressions. A string is compiled with the `u` flag. */
export type Patterns = string | RegExp | readonly (string | RegExp)[];

/** What an option takes. A list gives the only words that it takes. */
export type StepValue = "flag" | "patterns" | "time format" | readonly string[];

/** Every step option, in the order in which the steps run. The core knows each step by its key here. */
export const STEP_VALUES: Readonly<Record<keyof StepOptions, StepValue>> = {
  plain: "flag",
  match: "patterns",
  exclude: "patterns",
  ignoreCase: "flag",
  dropBlank: "flag",
  timestamp: "time format",
  eol: ["lf", "crlf"],
};

export const STEP_KEYS = Object.keys(STEP_VALUES) as readonly (keyof StepOptions)[];
