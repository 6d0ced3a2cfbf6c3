/** What standard input and output are connected to. */

import { attempt, IS_LINUX, IS_MAC, IS_WINDOWS, statOf } from "./system.ts";

export const [STDIN, STDOUT] = [0, 1] as const;
export type Descriptor = typeof STDIN | typeof STDOUT;

type Facts = Pick<Deno.FileInfo, "isFile" | "isCharDevice" | "dev" | "ino" | "rdev" | "size">;

/** A regular file. */
export interface KnownFile {
  info: Facts;
  /** Undefined where the system does not tell. */
  path?: string;
}

function realPathOf(path: string): string | undefined {
  return attempt(() => Deno.realPathSync(path));
}

/** A path inside the current folder is shortened to what the user is likely to have typed. */
function shortened(path: string): string {
  const folder = realPathOf(".");
  const isInside = folder && path.startsWith(folder) && path[folder.length] === (IS_WINDOWS ? "\\" : "/");
  return isInside ? path.slice(folder.length + 1) : path;
}

/** Undefined unless `path` leads to a regular file. */
export function fileAt(path: string): KnownFile | undefined {
  const info = statOf(path);
  return info?.isFile ? { info, path } : undefined;
}

/** A stat of /dev/fd/N is cheap. The module with fstat is slow to load, so it serves only where that fails. */
async function factsOf(descriptor: Descriptor): Promise<Facts | undefined> {
  const info = statOf(`/dev/fd/${descriptor}`);
  // Deno needs all permissions for that name, and macOS gives a file behind it the device number of /dev.
  if (info && !(info.isFile && IS_MAC)) return info;
  try {
    const stats = (await import("node:fs")).fstatSync(descriptor);
    return { ...stats, isFile: stats.isFile(), isCharDevice: stats.isCharacterDevice() };
  } catch {
    return info;
  }
}

/** The regular file that the shell has redirected from or to, if it has. */
export async function fileBehind(descriptor: Descriptor): Promise<KnownFile | undefined> {
  if (IS_WINDOWS) {
    const path = (await import("./windows/files.ts")).pathOfStandardHandle(descriptor);
    return path === undefined ? undefined : fileAt(shortened(path));
  }
  const info = await factsOf(descriptor);
  if (!info?.isFile) return undefined;
  const path = IS_LINUX ? realPathOf(`/dev/fd/${descriptor}`) : undefined;
  return { info, path: path && shortened(path) };
}

export async function isStdinNull(): Promise<boolean> {
  if (IS_WINDOWS) return !Deno.stdin.isTerminal() && (await import("./windows/files.ts")).isStdinDevice();
  const info = await factsOf(STDIN);
  return info?.isCharDevice === true && info.rdev === statOf("/dev/null")?.rdev;
}

export function isSameFile(first: KnownFile | undefined, second: KnownFile | undefined): boolean {
  if (!first || !second) return false;
  const [a, b] = [first.info, second.info];
  // A file's number on Windows has 64 bits, which a JavaScript number may round to that of another file.
  if (Number.isSafeInteger(a.ino) && a.ino && b.ino) return a.ino === b.ino && a.dev === b.dev;
  const path = first.path && realPathOf(first.path);
  return path !== undefined && second.path !== undefined && path === realPathOf(second.path);
}
