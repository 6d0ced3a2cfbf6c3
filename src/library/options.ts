/**
 * Reads the options that a caller passed into a fresh object of the types that the rest of tee relies on. Whether a
 * value makes sense, such as the name of an encoding, is for src/text/options/resolve.ts. Nothing here loads the WASM.
 */

import { OptionError } from "../text/errors.ts";
import {
  type AnyErrorMode,
  ERROR_MODES,
  type InputOptions,
  type OutputOptions,
  type StepOptions,
} from "../text/options/given.ts";
import { editDistance } from "../text/words.ts";
import type { TeeOptions, TeeOutput } from "./types.ts";
import { describeValue, isObject } from "./values.ts";

/**
 * `Options` with the short forms that every call takes as well: a code page's number for `from` and `to`, and `true`
 * for `timestamp`, which means `"iso"`.
 */
export type WithShortForms<Options> = {
  [Key in keyof Options]: Key extends "from" | "to" ? Options[Key] | number
    : Key extends "timestamp" ? Options[Key] | boolean
    : Key extends "errors" ? Options[Key] | AnyErrorMode
    : Options[Key];
};

interface Rule {
  /** Ends the sentence "The option must be ...". */
  expected: string;
  accepts(value: unknown): boolean;
  /** The only strings that it takes. */
  choices?: readonly string[];
  /** Gives the long form of a short one. */
  expand?(value: unknown): unknown;
}

/** A rule for each option, so that the compiler notices an option without one. */
export type Rules<Options> = Record<keyof Options, Rule>;

const FLAG: Rule = { expected: "true or false", accepts: (value) => typeof value === "boolean" };
const STRING: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };
const ENCODING: Rule = {
  expected: "an encoding's name or a code page's number",
  accepts: (value) => typeof value === "string" || Number.isInteger(value) && value as number >= 0,
  expand: String,
};
const PATTERNS: Rule = {
  expected: "a string, a RegExp or an array of those",
  accepts: (value) => [value].flat().every((pattern) => typeof pattern === "string" || pattern instanceof RegExp),
};

export const INPUT_RULES: Rules<InputOptions> = {
  from: ENCODING,
  locale: STRING,
  repair: FLAG,
  errors: { ...STRING, choices: ERROR_MODES },
  fromEol: { ...STRING, choices: ["cr"] },
};

export const CALL_RULES: Rules<Omit<TeeOptions, "outputError">> = {
  ...INPUT_RULES,
  signal: { expected: "an AbortSignal", accepts: (value) => isObject(value) && "throwIfAborted" in value },
  onNotice: { expected: "a function", accepts: (value) => typeof value === "function" },
};

export const TEE_RULES: Rules<TeeOptions> = { ...CALL_RULES, outputError: { ...STRING, choices: ["warn", "exit"] } };

export const STEP_RULES: Rules<StepOptions> = {
  plain: FLAG,
  match: PATTERNS,
  exclude: PATTERNS,
  ignoreCase: FLAG,
  dropBlank: FLAG,
  timestamp: {
    expected: "a string or true",
    accepts: (value) => typeof value === "string" || value === true,
    expand: (value) => value === true ? "iso" : value,
  },
  eol: { ...STRING, choices: ["lf", "crlf"] },
};

export const TEXT_RULES: Rules<OutputOptions> = { ...STEP_RULES, text: FLAG, to: ENCODING, bom: FLAG };

export const OUTPUT_RULES: Rules<Omit<TeeOutput, "writable">> = { ...TEXT_RULES, preventClose: FLAG };

/** `null` and `false` mean "not set", as in `{ eol: isWindows && "crlf" }`. Only `bom: false` asks for something. */
function isSet(key: string, value: unknown): boolean {
  return value !== undefined && value !== null && (value !== false || key === "bom");
}

/** The object's own keys that are set, with their values. */
export function setEntries(given: object): [key: string, value: unknown][] {
  return Object.entries(given).filter(([key, value]) => isSet(key, value));
}

/** A prototype may hold defaults, but a method such as a class's `text()` is no option. */
function valueOf(given: object, key: string): unknown {
  const value: unknown = Reflect.get(given, key);
  const isMethod = typeof value === "function" && key !== "onNotice" && !Object.hasOwn(given, key);
  return isMethod ? undefined : value;
}

/** Shorter names are one letter away from everyday words: `text` from `next`, `match` from `batch`. */
const SHORTEST_NAME_WITH_WRONG_LETTER = 6;

/**
 * Whether `key` is `name` but for case, `-` and `_`, and at most one slip of the finger. It must be this near, because
 * objects that are passed as options often carry other data too, such as a `name` beside `writable`.
 */
export function isMisspelling(key: string, name: string): boolean {
  const [typed, meant] = [key.toLowerCase().replace(/[-_]/g, ""), name.toLowerCase()];
  const hasSameLetters = `${[...typed].sort()}` === `${[...meant].sort()}`;
  return (hasSameLetters || meant.length >= SHORTEST_NAME_WITH_WRONG_LETTER) && editDistance(typed, meant) <= 1;
}

function refuseMisspellings(given: object, rules: Record<string, Rule>): void {
  for (const [key, value] of setEntries(given)) {
    if (Object.hasOwn(rules, key)) continue;
    const meant = Object.keys(rules).find((name) => isMisspelling(key, name) && rules[name]!.accepts(value));
    if (meant) throw new OptionError(`unknown option '${key}'; did you mean '${meant}'?`);
  }
}

/** Throws an `OptionError` for a wrong type or a misspelt key. Other keys are the caller's own, and are left out. */
export function readOptions<Options>(given: unknown, rules: Rules<Options>): Options {
  const options = given ?? {};
  if (!isObject(options) || Array.isArray(options)) {
    throw new OptionError(`the options must be an object, not ${describeValue(options)}`);
  }
  refuseMisspellings(options, rules);
  const entries = Object.entries<Rule>(rules).map(([key, { expected, accepts, choices, expand }]) => {
    const value = valueOf(options, key);
    if (!isSet(key, value)) return [key, undefined];
    if (choices && !choices.includes(value as string)) {
      throw new OptionError(`the option '${key}' must be ${choices.map((choice) => `"${choice}"`).join(" or ")}`);
    }
    if (!accepts(value)) throw new OptionError(`the option '${key}' must be ${expected}, not ${describeValue(value)}`);
    return [key, expand ? expand(value) : value];
  });
  return Object.fromEntries(entries);
}
