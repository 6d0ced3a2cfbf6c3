/** Turns the names on the command line into the list of files to work on. */

import { IS_WINDOWS, isDevicePath, statOf } from "../host/system.ts";
import { ignoreTest, isInWorkTree } from "./git.ts";
import { BACKUP_SUFFIX, type FileArguments } from "./settings.ts";
import { failure, type Verdict } from "./verdict.ts";
import { pathsNamedBy } from "./wildcards.ts";

export interface Entry {
  /** As the user knows it. */
  name: string;
  /** With no symbolic link in it, so that a file is known again under another name. */
  path: string;
  /** It was found in a folder, and not named. */
  isFound?: boolean;
  /** Set if it is not even to be opened. Opening a FIFO would wait for a writer. */
  verdict?: Verdict;
}

export const FOLDER: Verdict = { kind: "passed-over", reason: "a folder; -r enters it" };
const NOT_UTF8: Verdict = { kind: "refused", reason: "its name is not UTF-8" };

const SEPARATOR = IS_WINDOWS ? "\\" : "/";
const VERSION_CONTROL = /(^|[\\/])\.(git|hg|svn)([\\/]|$)/i;

function joined(folder: string, name: string): string {
  return folder.endsWith("/") || folder.endsWith(SEPARATOR) ? folder + name : folder + SEPARATOR + name;
}

/** `isIgnored` takes paths from this folder. */
function* walk(folder: Entry, args: FileArguments, isIgnored?: (path: string) => boolean): Generator<Entry> {
  try {
    const children = [...Deno.readDirSync(folder.path)].sort((a, b) => a.name < b.name ? -1 : 1);
    // A repository inside another has rules of its own.
    const isRepository = folder.isFound ? children.some(({ name }) => name === ".git") : isInWorkTree(folder.path);
    if (isRepository && !args.noIgnore) isIgnored = ignoreTest(folder.path);
    for (const { name, isFile, isDirectory } of children) {
      if (VERSION_CONTROL.test(name) || isIgnored?.(name)) continue;
      const shown = folder.name === "." ? name : joined(folder.name, name);
      const child = { name: shown, path: joined(folder.path, name), isFound: true };
      if (name.includes("\uFFFD") && !statOf(child.path)) yield { ...child, verdict: NOT_UTF8 };
      else if (isDirectory) yield* walk(child, args, isIgnored && ((path) => isIgnored!(`${name}/${path}`)));
      else if (isFile) yield child;
    }
    if (!folder.isFound && children.length > 0 && children.every(({ name }) => isIgnored?.(name))) {
      throw new Error("git ignores all that is in it; --no-ignore takes every file");
    }
  } catch (error) {
    yield { ...folder, verdict: failure(error) };
  }
}

function entriesFor(name: string, args: FileArguments): Iterable<Entry> {
  try {
    const info = isDevicePath(name) ? undefined : Deno.statSync(name);
    const entry = { name, path: info?.isFile || info?.isDirectory ? Deno.realPathSync(name) : name };
    const passedOver = (reason: string): Entry[] => [{ ...entry, verdict: { kind: "passed-over", reason } }];
    if (args.recursive && VERSION_CONTROL.test(entry.path)) return passedOver("part of a repository's history");
    if (info?.isDirectory) return args.recursive ? walk(entry, args) : [{ ...entry, verdict: FOLDER }];
    return info?.isFile ? [entry] : passedOver("not a regular file");
  } catch (error) {
    return [{ name, path: name, verdict: failure(error) }];
  }
}

/** Each file once, under the first name that leads to it. */
export function listEntries(words: string[], args: FileArguments): Entry[] {
  const entries = new Map<string, Entry>();
  for (const name of words.flatMap(pathsNamedBy)) {
    for (const entry of entriesFor(name, args)) if (!entries.has(entry.path)) entries.set(entry.path, entry);
  }
  // A second run over a wildcard or a folder also finds the backups of the first.
  for (const [path, entry] of entries) {
    const suffix = args.backup ?? (entry.isFound && BACKUP_SUFFIX);
    const isBackup = suffix && path.endsWith(suffix) && entries.has(path.slice(0, -suffix.length));
    if (isBackup) entry.verdict ??= { kind: "passed-over", reason: "a backup" };
  }
  return [...entries.values()];
}
