/**
 * Reads the options that a caller passed into a fresh object of the types that the rest of tee relies on. Whether a
 * value makes sense, such as the name of an encoding, is for src/text/resolve.ts. Nothing here loads the WASM.
 */

import { OptionError } from "../text/errors.ts";
import type { AnyErrorMode, InputOptions, OutputOptions } from "../text/options.ts";
import { STEP_KEYS, type StepOptions } from "../text/step_options.ts";
import { isMisspelling } from "./misspelling.ts";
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
/** The line steps check their own options, and one that is set always reaches them. */
const STEP: Rule = { expected: "", accepts: () => true };

export const INPUT_RULES: Rules<InputOptions> = {
  from: ENCODING,
  locale: STRING,
  repair: FLAG,
  errors: STRING,
  fromEol: STRING,
};

export const CALL_RULES: Rules<Omit<TeeOptions, "outputError">> = {
  ...INPUT_RULES,
  signal: { expected: "an AbortSignal", accepts: (value) => isObject(value) && "throwIfAborted" in value },
  onNotice: { expected: "a function", accepts: (value) => typeof value === "function" },
};

export const TEE_RULES: Rules<TeeOptions> = {
  ...CALL_RULES,
  outputError: { expected: '"warn" or "exit"', accepts: (value) => value === "warn" || value === "exit" },
};

export const STEP_RULES = Object.fromEntries(STEP_KEYS.map((key) => [key, STEP])) as Rules<StepOptions>;

export const TEXT_RULES: Rules<OutputOptions> = { ...STEP_RULES, text: FLAG, to: ENCODING, bom: FLAG };

export const OUTPUT_RULES: Rules<Omit<TeeOutput, "writable">> = { ...TEXT_RULES, preventClose: FLAG };

/** `null` and `false` mean "not set", as in `{ eol: isWindows && "crlf" }`. Only `bom: false` asks for something. */
export function isSet(key: string, value: unknown): boolean {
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
  const entries = Object.entries<Rule>(rules).map(([key, { expected, accepts, expand }]) => {
    const value = valueOf(options, key);
    if (!isSet(key, value)) return [key, undefined];
    if (!accepts(value)) throw new OptionError(`the option '${key}' must be ${expected}, not ${describeValue(value)}`);
    return [key, expand ? expand(value) : value];
  });
  return Object.fromEntries(entries);
}
