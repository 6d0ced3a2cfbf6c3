/** Checks the options that change lines, and turns them into what the encoder takes. */

import { oneOf } from "./choice.ts";
import { OptionError } from "./errors.ts";
import { nearest } from "./nearest.ts";
import { compilePattern } from "./patterns.ts";
import { STEP_KEYS, STEP_VALUES, type StepOptions } from "./step_options.ts";
import { is_time_format } from "./wasm.ts";

export type { Patterns, StepOptions } from "./step_options.ts";

export interface TerminalSize {
  rows: number;
  columns: number;
}

/** Step options that have been checked. One that is off is left out. */
export interface LineSteps extends Omit<StepOptions, "eol"> {
  /** `"cr"` is no option. It gives a file back the line ends that it had. */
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

function wrongType(key: string, expected: string): never {
  throw new OptionError(`the option ${key} must be ${expected}`);
}

function checkTimeFormat(format: string): string {
  if (is_time_format(format)) return format;
  const meant = nearest(format, ["iso", "utc", "elapsed", "delta"]);
  const advice = format.includes("%")
    ? "it is no strftime pattern"
    : meant
    ? `did you mean '${meant}'?`
    : "give iso, utc, elapsed, delta or a strftime pattern";
  throw new OptionError(`invalid time format '${format}'; ${advice}`);
}

/** Callers in JavaScript can pass anything, and the core trusts the types that it gets. */
function resolveValue(key: keyof StepOptions, value: unknown, ignoreCase: boolean): unknown {
  const takes = STEP_VALUES[key];
  switch (takes) {
    case "flag":
      return value === true || wrongType(key, "true or false");
    case "patterns":
      return [value].flat().map((pattern) =>
        typeof pattern === "string" || pattern instanceof RegExp
          ? compilePattern(pattern, ignoreCase)
          : wrongType(key, "a string, a RegExp or an array of those")
      );
    case "time format":
      if (value === true) return "iso";
      return typeof value === "string" ? checkTimeFormat(value) : wrongType(key, "a string or true");
    default:
      return typeof value === "string" ? oneOf(key, value, takes) : wrongType(key, `"${takes.join('" or "')}"`);
  }
}

export function resolveSteps(options: StepOptions): LineSteps {
  const given = STEP_KEYS.filter((key) => (options[key] ?? false) !== false);
  return Object.fromEntries(given.map((key) => [key, resolveValue(key, options[key], options.ignoreCase === true)]));
}
