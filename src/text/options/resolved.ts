/** Text options as the decoder and the encoder take them. */

import type { Locale } from "../encodings/locales.ts";
import type { AnyErrorMode, StepOptions } from "./given.ts";

/** A saved file or bytes at hand, which are judged as a whole. */
export interface SavedInput {
  /** Reads ahead, and returns the length. */
  peek?(offset: number, into: Uint8Array): number;
}

/** How one input is read. */
export interface Decoding {
  /** Undefined if the encoding is to be detected. */
  page?: number;
  locale?: Locale;
  /** The user gave the locale, so a notice must not suggest --locale. */
  isLocaleNamed?: boolean;
  repair: boolean;
  errors: AnyErrorMode;
  fromEol?: "cr";
  /** tee has started the program itself, so a notice must not suggest --run. */
  isFromProgram?: boolean;
  saved?: SavedInput;
  /** For each code page, how many other files of the same run are surely in it. */
  neighbours?: ReadonlyMap<number, number>;
  /** Unicode is still detected, but every other line is read in this code page. */
  legacyPage?: number;
  /** `repair` is only to report damage, and need not search for what hardly shows. */
  isSkimmed?: boolean;
  /** A person sees the notices, so a summary or a hint is welcome. In a log it would be noise. */
  isInteractive?: boolean;
}

/** How one output is written. */
export interface TextForm {
  /** Undefined if the user named none. */
  page?: number;
  bom: boolean;
  steps: LineSteps;
}

export interface TerminalSize {
  rows: number;
  columns: number;
}

/** Step options that have been checked. One that is off is left out. */
export interface LineSteps extends Omit<StepOptions, "eol" | "ignoreCase"> {
  /** Users cannot ask for `"cr"`. --in-place sets it for a file whose lines ended in CR. */
  eol?: StepOptions["eol"] | "cr";
  match?: RegExp[];
  exclude?: RegExp[];
  /** Gives the present size of the terminal that the program writes to, if that is known. */
  writtenFor?: () => TerminalSize;
  /** The terminal that shows the result. It keeps colours, and sees lines that are not finished yet. */
  shownOn?: TerminalSize;
  /** The result goes to a file that can be corrected, so it is given as a draft until it is final. */
  isForFile?: boolean;
}
