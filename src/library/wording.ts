/** Messages are written once, for the command. Here its flags become the library's options. */

import { TeeError } from "../text/errors.ts";
import { INPUT_RULES, TEXT_RULES } from "./options.ts";

/** The caller's own text, which stands in quotes and is left alone; or a flag, perhaps with a value. */
const QUOTE_OR_FLAG = /(?<=^|\s)'.*?'(?=[;:,?]?(?:\s|$))|(?<=^|[\s(])--?([a-z][a-z-]*)(?:=([\w-]+))?/gs;
/** Stands for a flag that the library lacks, until the advice around it has been cut out. */
const LACKING = "\uffff";
const USELESS_ADVICE = / \([^()]*\uffff[^()]*\)|; [^;']*\uffff(?:[^;']|(?<=\w)')*/g;

export function inLibraryTerms(message: string): string {
  const reworded = message.replace(QUOTE_OR_FLAG, (whole, flag?: string, value?: string) => {
    if (!flag) return whole;
    const key = flag.replace(/-./g, ([, letter]) => letter!.toUpperCase());
    if (!(key in INPUT_RULES || key in TEXT_RULES)) return LACKING + whole;
    return value ? `${key}: "${value}"` : `'${key}'`;
  });
  return reworded.replace(USELESS_ADVICE, "").replace(/\uffff(?=-)/g, "the command's ");
}

/** Changes one of tee's own errors in place, since the caller may get it by several ways. */
export function rewordError(error: unknown): unknown {
  if (!(error instanceof TeeError)) return error;
  const message = inLibraryTerms(error.message);
  return Object.assign(error, { stack: error.stack?.replace(error.message, () => message), message });
}

export function rewordingErrors<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw rewordError(error);
  }
}
