/** Expands `*` and `?` in a path, as a Unix shell does and Windows' shells do not. */

import { IS_WINDOWS, statOf } from "../host/system.ts";

/** Splits a path into its names, each with the separator that follows it. */
export function segmentsOf(path: string): string[] {
  return path.split(IS_WINDOWS ? /(?<=[\\/])/ : /(?<=\/)/);
}

function hasWildcard(path: string): boolean {
  // The question mark in Windows' prefix for long paths is none.
  return /[*?]/.test(path.replace(/^\\\\\?\\/, ""));
}

function namesIn(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder || ".")].map(({ name }) => name).sort();
  } catch {
    // A folder that cannot be listed has no matches, as in a shell.
    return [];
  }
}

/** As in a Unix shell, a leading dot has to be spelled out, so that `*\*` stays out of `.git`. */
export function matcher(pattern: string): RegExp {
  // On Windows, `*.*` has always meant every name.
  const source = (IS_WINDOWS && pattern === "*.*" ? "*" : pattern)
    .replace(/[\\^$.+()[\]{}|]/g, "\\$&").replaceAll("?", ".").replace(/\*+/g, ".*");
  return new RegExp(`^${pattern.startsWith(".") ? "" : "(?!\\.)"}${source}$`, IS_WINDOWS ? "sui" : "su");
}

/** The paths that exist and match, in order. A wildcard may stand in any name of the path. */
export function expand(pattern: string): string[] {
  let [paths, head] = [[""], ""];
  for (const segment of segmentsOf(pattern)) {
    head += segment;
    if (hasWildcard(head) && hasWildcard(segment)) {
      const name = segment.replace(IS_WINDOWS ? /[\\/]$/ : /\/$/, "");
      const [wanted, separator] = [matcher(name), segment.slice(name.length)];
      paths = paths.flatMap((folder) =>
        namesIn(folder).filter((entry) => wanted.test(entry)).map((entry) => folder + entry + separator)
      );
    } else {
      paths = paths.map((folder) => folder + segment);
    }
  }
  return paths.filter((path) => statOf(path));
}

/** What a word on the command line stands for. One that matches nothing stands for itself. */
export function pathsNamedBy(word: string): string[] {
  const matches = IS_WINDOWS && hasWildcard(word) ? expand(word) : [];
  return matches.length > 0 ? matches : [word];
}

/** Whether a word on the command line stands for a file that is not empty. */
export function hasContent(word: string): boolean {
  return pathsNamedBy(word).map(statOf).some((info) => info?.isFile && info.size > 0);
}
