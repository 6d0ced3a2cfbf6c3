/**
 * Only cmd can start a batch file, or a script that Windows opens by its ending. cmd reads `& | < > ^ ( )` outside
 * quotes as code, and does so twice: in the line that starts the batch file, and wherever that file uses `%1` or `%*`.
 * The first reading is tee's doing, and is always made harmless. The second is allowed only if the user's own shell
 * would have brought it about too.
 */

import type { Shell } from "../../host/windows/machine.ts";

/** Applies `change` to the parts of `line` that cmd takes to be outside quotes. It knows no escape for a quote. */
function outsideQuotes(line: string, change: (part: string) => string): string {
  return line.split('"').map((part, index) => index % 2 === 0 ? change(part) : part).join('"');
}

/** Stays inside quotes in cmd's eyes however often it is read, and is `value` again to the C runtime. */
function quoteForScript(value: string): string {
  return /^[\w\-+./:\\@#$?*]+$/.test(value) ? value : `"${value.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
}

function mayPassAsTyped(args: readonly string[], tail: string, caller: Shell | undefined): boolean {
  // cmd has read the line already, so whatever is special in it now was escaped in order to reach the script.
  if (caller === "cmd") return true;
  // PowerShell would let cmd run what follows an `&`. The script would never get that text, so there is nothing to match.
  if (caller !== undefined) return outsideQuotes(tail, (part) => part.replace(/[&|<>^]/g, "")) === tail;
  // Another program has quoted for the C runtime, and expects that no argument is ever code.
  return !args.some((value) => /["&|<>^()]/.test(value));
}

/**
 * The line that makes cmd start the script at `path`, for the shell that started tee, if one did. `tail` is `args` as
 * that shell would have written them. Keeping `%` from being expanded is left to the caller.
 */
export function scriptLine(
  path: string,
  args: readonly string[],
  tail: string | undefined,
  caller: Shell | undefined,
): string {
  if (args.some((value) => /[\r\n]/.test(value))) {
    throw new Error("a batch file or script cannot be given an argument with a line end");
  }
  const given = tail !== undefined && mayPassAsTyped(args, tail, caller) ? tail : args.map(quoteForScript).join(" ");
  const escaped = outsideQuotes(given, (part) => part.replace(/[&|<>^()]/g, "^$&"));
  return escaped === "" ? `"${path}"` : `"${path}" ${escaped}`;
}
