/** The regular expressions of `match` and `exclude`. */

import { OptionError } from "./errors.ts";

/**
 * Signs that other tools let one escape for no effect, and that the `u` flag does not. `\<`, `\>` and `` \` `` stay
 * errors: grep gives them a meaning, so taking them literally would select the wrong lines in silence.
 */
const NEEDLESSLY_ESCAPED = /[-!"#%&',:;=@_~ \P{ASCII}]/u;

function withoutNeedlessEscapes(source: string): string {
  const asCodePoint = (sign: string): string => `\\u{${sign.codePointAt(0)!.toString(16)}}`;
  return source.replace(/\\(.)/gsu, (escape, sign) => NEEDLESSLY_ESCAPED.test(sign) ? asCodePoint(sign) : escape);
}

export function compilePattern(pattern: string | RegExp, ignoreCase: boolean): RegExp {
  if (typeof pattern !== "string") {
    // A global or sticky pattern would carry its position from line to line.
    return new RegExp(pattern, pattern.flags.replace(/[giy]/g, "") + (ignoreCase || pattern.ignoreCase ? "i" : ""));
  }
  const source = pattern.replace(/^\(\?i\)/, "");
  try {
    return new RegExp(withoutNeedlessEscapes(source), ignoreCase || source !== pattern ? "iu" : "u");
  } catch (cause) {
    const reason = (cause as Error).message.split(": ").at(-1)!.toLowerCase();
    throw new OptionError(`invalid regular expression '${pattern}': ${reason}`, { cause });
  }
}
