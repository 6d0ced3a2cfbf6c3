/** Text options as people give them, which the command and the library share. */

/** What to do with bytes that cannot be decoded and characters that cannot be encoded. */
export type ErrorMode = "escape" | "replace" | "strict";

export const ERROR_MODES = ["escape", "replace", "drop", "translit", "strict"] as const;

/** Every mode that calls take. `ErrorMode` stays narrower, since callers may switch over it. */
export type AnyErrorMode = typeof ERROR_MODES[number];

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
