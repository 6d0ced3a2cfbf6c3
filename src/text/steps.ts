/** The options that change lines, as people give them and as the encoder takes them. */

import { oneOf } from "./choice.ts";
import { OptionError } from "./errors.ts";
import { nearest } from "./nearest.ts";
import { is_time_format } from "./wasm.ts";

/** What is done to the lines of an output. */
export interface StepOptions {
  /** Rewrite line ends. */
  eol?: "lf" | "crlf";
  /** Give each line as a terminal finally showed it. */
  plain?: boolean;
  /** Leave out lines of white space. */
  dropBlank?: boolean;
  /** Keep only lines that match one of these. */
  match?: Patterns;
  /** Leave out lines that match one of these. */
  exclude?: Patterns;
  /** Put the time before each line: `"iso"`, `"utc"`, `"elapsed"` or a strftime pattern. */
  timestamp?: string;
}

/** Regular expressions. A string is compiled with the `u` flag. */
export type Patterns = string | RegExp | readonly (string | RegExp)[];

export interface LineSteps {
  plain?: boolean;
  match?: RegExp[];
  exclude?: RegExp[];
  dropBlank?: boolean;
  timestamp?: string;
  eol?: "lf" | "crlf";
}

function compile(patterns: Patterns | undefined): RegExp[] | undefined {
  if (patterns === undefined) return undefined;
  return [patterns].flat().map((pattern) => {
    try {
      // A global or sticky pattern would carry its position from line to line.
      return new RegExp(pattern, typeof pattern === "string" ? "u" : pattern.flags.replace(/[gy]/g, ""));
    } catch (cause) {
      const reason = (cause as Error).message.split(": ").at(-1)!.toLowerCase();
      throw new OptionError(`invalid regular expression '${pattern}': ${reason}`, { cause });
    }
  });
}

export function resolveSteps(options: StepOptions): LineSteps {
  const { plain, dropBlank, timestamp } = options;
  if (timestamp !== undefined && !is_time_format(timestamp)) {
    const advice = timestamp.includes("%")
      ? "it is no strftime pattern"
      : `did you mean '${nearest(timestamp, ["iso", "utc", "elapsed"])}'?`;
    throw new OptionError(`invalid time format '${timestamp}'; ${advice}`);
  }
  const eol = oneOf("eol", options.eol, ["lf", "crlf"]);
  return { plain, match: compile(options.match), exclude: compile(options.exclude), dropBlank, timestamp, eol };
}
