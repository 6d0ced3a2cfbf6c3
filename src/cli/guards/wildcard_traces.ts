/**
 * Tells from a list of paths whether a shell's wildcards or `find` made it. tee never sees the pattern, so it takes
 * the narrowest one that fits the list, and looks whether that gives any file besides.
 */

import { expand, matcher, segmentsOf } from "../../files/wildcards.ts";
import { statOf } from "../../host/system.ts";

function commonStart(words: string[][]): string[] {
  const [first = []] = words;
  const length = first.findIndex((letter, index) => words.some((word) => word[index] !== letter));
  return length < 0 ? first : first.slice(0, length);
}

/** The narrowest pattern of the form `start*end` that matches all of `names`. */
function narrowestPattern(names: string[]): string {
  if (names.every((name) => name === names[0])) return names[0]!;
  const start = commonStart(names.map((name) => [...name])).join("");
  const end = commonStart(names.map((name) => [...name.slice(start.length)].reverse())).reverse().join("");
  return `${start}*${end}`;
}

/** Shells sort by the locale, so the first name is the least in one of these orders. */
function isFirstInSomeOrder([first, ...others]: string[]): boolean {
  const collators = [{}, { ignorePunctuation: true }].map((options) => new Intl.Collator(undefined, options));
  return others.every((other) => first! < other) ||
    collators.some(({ compare }) => others.every((other) => compare(first!, other) <= 0));
}

/** A pattern that a shell would have turned into exactly `paths`, if there is one. */
export function wildcardBehind(paths: string[]): string | undefined {
  const split = paths.map(segmentsOf);
  if (split.some(({ length }) => length !== split[0]!.length) || !paths.every(statOf)) return undefined;
  const pattern = split[0]!.map((_, depth) => narrowestPattern(split.map((names) => names[depth]!))).join("");
  const [matches, given] = [expand(pattern), new Set(paths)];
  const isExact = matches.length === paths.length && matches.every((path) => given.has(path));
  return isExact && isFirstInSomeOrder(paths) ? pattern : undefined;
}

const nameOf = (path: string): string => segmentsOf(path).at(-1)!;
const folderOf = (path: string): string => path.slice(0, -nameOf(path).length);
const extensionOf = (path: string): string => /(?<=.)\.[^.]*$/.exec(nameOf(path))?.[0] ?? "";

/** The files down to `depth` names below `folder`, in the order of `find`. Hidden folders and links are left out. */
function* filesBelow(folder: string, depth: number): Generator<string> {
  try {
    for (const { name, isFile, isDirectory } of Deno.readDirSync(folder || ".")) {
      if (isFile) yield folder + name;
      else if (isDirectory && depth > 1 && !name.startsWith(".")) yield* filesBelow(`${folder}${name}/`, depth - 1);
    }
  } catch {
    // A folder that cannot be listed has no matches.
  }
}

/**
 * A pattern for which a recursive wildcard or `find` gives all of `paths` and no more. The two differ on hidden files
 * and links, and `$(find)` breaks up names with spaces, so such files may be missing. So may deeper ones.
 */
function searchBehind(paths: string[], isOrderKnown: boolean): string | undefined {
  const folders = paths.map((path) => segmentsOf(path).slice(0, -1));
  const shared = commonStart(folders);
  const root = shared.join("");
  const depth = folders.reduce((most, { length }) => Math.max(most, length), 0) - shared.length + 1;
  // Nobody means a whole disk, and looking through one would take long.
  if (depth > 1 && /^(\w:)?[\\/]$/.test(root)) return undefined;
  const name = paths.length > 1 ? narrowestPattern(paths.map(nameOf)) : `*${extensionOf(paths[0]!)}`;
  const [wanted, given] = [matcher(name), new Set(paths)];
  let firstFound: string | undefined;
  for (const path of filesBelow(root, depth)) {
    if (given.has(path)) firstFound ??= path;
    else if (wanted.test(nameOf(path)) && !/\s/.test(path)) return undefined;
  }
  // find does not sort, and starts each path with the folder that it was given.
  const isAsFound = root !== "" && (firstFound === paths[0] || paths[0]!.includes("/.", root.length - 1));
  if (isOrderKnown && !isAsFound && !isFirstInSomeOrder(paths)) return undefined;
  return `${root}${depth > 1 ? "**/" : ""}${name}`;
}

/** What the files of one wildcard have in common, and those of the next do not. */
const KINSHIPS: ((path: string) => string)[] = [
  () => "",
  extensionOf,
  folderOf,
  (path) => segmentsOf(path)[0]!,
  (path) => `${folderOf(path)}*${extensionOf(path)}`,
  (path) => `${folderOf(path)}${nameOf(path)[0]}*${extensionOf(path)}`,
];

/**
 * One or more patterns, recursive or not, that together give exactly the files `paths`. The first must give two or
 * more, or any file followed by two logs would count.
 */
export function searchesBehind(paths: string[]): string[] | undefined {
  for (const kinship of KINSHIPS) {
    const families = [...Map.groupBy(paths, kinship).values()];
    if (families[0]!.length < 2) continue;
    const patterns: string[] = [];
    for (const family of families) {
      const pattern = searchBehind(family, patterns.length === 0);
      if (pattern === undefined) break;
      patterns.push(pattern);
    }
    if (patterns.length === families.length) return patterns;
  }
}
