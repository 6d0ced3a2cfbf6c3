/** Finds a program as cmd does: folder by folder along PATH, and in each with the endings of PATHEXT in their order. */

import { attempt, environment, isDevicePath } from "../../host/system.ts";

/** What cmd assumes if PATHEXT is not set. */
const DEFAULT_ENDINGS = ".COM;.EXE;.BAT;.CMD;.VBS;.JS;.WS;.MSC";

/** Where to look, and how. Tests make their own. */
export interface SearchPath {
  folders: string[];
  /** In lower case, with the dot. */
  endings: string[];
  isProgram(path: string): boolean;
}

type Stat = (path: string) => Pick<Deno.FileInfo, "isFile" | "isDirectory">;

/**
 * winget, and the Store's python and pwsh, are App Execution Aliases. Only CreateProcess can follow one, so `stat`
 * fails on it with error 1920, and `lstat` has to answer.
 */
export function isProgramFile(path: string, stat: Stat = Deno.statSync, lstat: Stat = Deno.lstatSync): boolean {
  if (isDevicePath(path)) return false;
  try {
    return stat(path).isFile;
  } catch (error) {
    // `lstat` would also find a link that leads nowhere.
    return !(error instanceof Deno.errors.NotFound) && attempt(() => lstat(path))?.isDirectory === false;
  }
}

/** Splits PATH or PATHEXT. Quotes protect a semicolon in a folder's name. */
export function splitList(list: string): string[] {
  return (list.match(/(?:"[^"]*"?|[^;"])+/g) ?? []).map((item) => item.replaceAll('"', "").trim()).filter(Boolean);
}

export function systemSearchPath(): SearchPath {
  return {
    folders: splitList(environment("PATH") ?? ""),
    endings: splitList((environment("PATHEXT") || DEFAULT_ENDINGS).toLowerCase()),
    isProgram: (path) => isProgramFile(path),
  };
}

/** In lower case, with the dot, or empty. */
export function endingOf(path: string): string {
  return /\.[^.\\/]+$/.exec(path)?.[0].toLowerCase() ?? "";
}

/** Unlike cmd, it does not look in the current folder unless `name` says so: anyone may have left a file there. */
export function findProgram(name: string, { folders, endings, isProgram }: SearchPath): string | undefined {
  // Windows ignores dots and spaces at the end of a name, so `a.bat.` is a batch file too.
  const file = name.replaceAll("/", "\\").replace(/(?<=[^\\. ])[. ]+$/, "");
  const ending = endingOf(file);
  const completed = endings.map((added) => file + added);
  // The `.1` of `tool3.1` is no ending, and a file of just that name is likely to be a script for some other shell.
  const files = ending === "" ? completed : endings.includes(ending) ? [file, ...completed] : [...completed, file];
  const prefixes = /[\\:]/.test(file) ? [""] : folders.map((folder) => folder.replace(/[\\/]*$/, "/"));
  return prefixes.flatMap((prefix) => files.map((file) => prefix.replaceAll("/", "\\") + file)).find(isProgram);
}
