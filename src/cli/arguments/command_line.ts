/** Writes commands for the user to type, quoted for the shell that started tee. */

import { IS_WINDOWS } from "../../host/system.ts";
import { quoted } from "../messages.ts";
import type { TypedOption } from "./typed.ts";

export type Dialect = "posix" | "cmd" | "powershell";

/** Double quotes mean the same to cmd and to PowerShell, so they are used wherever the word allows. */
function windowsWord(word: string, dialect: Dialect): string {
  // PowerShell cuts a word with a single dash at a dot or a colon.
  if (/^(?!-[^-].*[.:])[\p{L}\p{N}_+\-./\\:=*?]+$/u.test(word)) return word;
  if (dialect === "powershell" && /[$`"\u201C-\u201E]|\\$/.test(word)) {
    return `'${word.replace(/['\u2018-\u201B]/g, "$&$&")}'`;
  }
  const inQuotes = (part: string): string => `"${part.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
  // cmd expands %NAME% even inside quotes, and a caret only works outside them.
  return dialect === "cmd" && /%.+%/.test(word) ? word.split("%").map(inQuotes).join("^%") : inQuotes(word);
}

export function shellWord(word: string, dialect: Dialect): string {
  if (dialect !== "posix") return windowsWord(word, dialect);
  const [, name = "", value = ""] = /^(--[a-z-]+=)?(.*)$/s.exec(word)!;
  // A shell would expand the braces in {a,b}, which GNU's way of showing a name leaves bare.
  const shown = quoted(value);
  return name + (shown === value && value.includes("{") ? `'${value}'` : shown);
}

/** The words that give these options again. */
export function optionWords(typed: TypedOption[]): string[] {
  return typed.flatMap(({ option: { long, short, value: kind }, value }) => {
    if (value === undefined) return [short ? `-${short}` : `--${long}`];
    return kind?.isOptional ? [`--${long}=${value}`] : [`--${long}`, value];
  });
}

/** A file's name in a form that cannot be taken for an option. */
export function fileWord(path: string): string {
  return path.startsWith("-") ? `./${path}` : path;
}

/** The command that runs tee with `words`. */
export async function commandLine(words: string[]): Promise<string> {
  const isPowerShell = IS_WINDOWS && (await import("../../host/windows/machine.ts")).powerShellOf(Deno.ppid);
  const dialect = isPowerShell ? "powershell" : IS_WINDOWS ? "cmd" : "posix";
  return [IS_WINDOWS ? "tee.exe" : "tee", ...words.map((word) => shellWord(word, dialect))].join(" ");
}
