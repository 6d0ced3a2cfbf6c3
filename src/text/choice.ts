import { OptionError } from "./errors.ts";
import { adviceOn } from "./nearest.ts";

/** `value`, if it is one of `choices` or undefined. */
export function oneOf<T extends string>(option: string, value: T | undefined, choices: readonly T[]): T | undefined {
  if (value === undefined || choices.includes(value)) return value;
  throw new OptionError(`invalid value '${value}' for ${option}; ${adviceOn(value, choices)}`);
}
