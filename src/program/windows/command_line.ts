/**
 * A Windows program gets one string, not a list of arguments. Most programs split it by the rules of Microsoft's C
 * runtime, as Deno does. find, msiexec, cmd and others read the string themselves, and to them `PROP="a b"` is not
 * `"PROP=a b"`. So tee finds the program's arguments in its own command line, and hands on that part of it.
 */

import type { Shell } from "../../host/windows/machine.ts";

/** The arguments of a program, as they stand in a command line. */
export interface TypedArguments {
  /** All of them, with the blanks between and after them. */
  tail: string;
  /** Each by itself, with its quotes and backslashes. */
  words: string[];
}

interface Word {
  value: string;
  start: number;
  end: number;
}

function isBlank(character: string | undefined): boolean {
  return character === " " || character === "\t";
}

/** Reads the argument that begins at `start`. */
function readWord(line: string, start: number): Word {
  let value = "";
  let isQuoted = false;
  let at = start;
  while (at < line.length && (isQuoted || !isBlank(line[at]))) {
    let backslashes = 0;
    while (line[at + backslashes] === "\\") backslashes++;
    if (line[at + backslashes] !== '"') {
      const length = Math.max(backslashes, 1);
      value += line.slice(at, at + length);
      at += length;
      continue;
    }
    // Backslashes are special only before a quote. Each pair then stands for one, and an odd one escapes the quote.
    value += "\\".repeat(backslashes >> 1);
    at += backslashes + 1;
    if (backslashes % 2 === 1) value += '"';
    else if (isQuoted && line[at] === '"') value += line[at++];
    else isQuoted = !isQuoted;
  }
  return { value, start, end: at };
}

/** The first word is the program's path, in which a backslash escapes nothing. */
function readWords(line: string): Word[] {
  const path = /^(?:"[^"]*"?|[^" \t])*/.exec(line)![0];
  const words: Word[] = [{ value: path.replaceAll('"', ""), start: 0, end: path.length }];
  for (let at = path.length; at < line.length;) {
    if (isBlank(line[at])) at++;
    else at = words[words.push(readWord(line, at)) - 1]!.end;
  }
  return words;
}

/** How `args` were typed at the end of `line`. Undefined if the line does not end in them. */
export function typedArguments(line: string, args: readonly string[]): TypedArguments | undefined {
  const all = readWords(line);
  const before = all[all.length - args.length - 1];
  const words = all.slice(all.length - args.length);
  if (!before || words.some(({ value }, index) => value !== args[index])) return undefined;
  return { tail: line.slice(before.end + 1), words: words.map(({ start, end }) => line.slice(start, end)) };
}

/** Quotes an argument for the C runtime, as .NET and Deno do. */
export function quoteArgument(value: string): string {
  if (value !== "" && !/[\s\x85"]/.test(value)) return value;
  return `"${value.replace(/(\\*)"/g, '$1$1\\"').replace(/\\+$/, "$&$&")}"`;
}

/** Whether PowerShell 7 writes this program's command line in its old way, with no escapes. */
export function getsLegacyArguments(path: string): boolean {
  return /(^|\\)(cmd|cscript|wscript|find|sqlcmd)\.\w+$|\.(bat|cmd|js|vbs|wsf)$/i.test(path);
}

/** PowerShell's old way: an argument is put in quotes if it has a blank outside quotes, and an empty one is dropped. */
function legacyArgument(value: string): string {
  const unquoted = value.split(/(?<!\\)"/).filter((_, index) => index % 2 === 0);
  return unquoted.some((part) => /[\s\x85]/.test(part)) ? `"${value.replace(/\\+$/, "$&$&")}"` : value;
}

/**
 * What PowerShell 7 would have given a program that `getsLegacyArguments`, where it gave tee `typed`. A word that is
 * not quoted as .NET quotes is in the old form already: it comes from a version before 7.3, or from Start-Process.
 */
export function legacyTail(args: readonly string[], typed: TypedArguments): string {
  return args.map((value, index) => {
    const word = typed.words[index]!;
    return word === quoteArgument(value) ? legacyArgument(value) : word;
  }).join(" ");
}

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
 *
 * cmd reads `& | < > ^ ( )` outside quotes as code, and does so twice: in this line, and wherever a batch file uses
 * `%1` or `%*`. The first is always made harmless. The second is allowed only if the user's own shell would allow it.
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
