/** Asks git what it ignores. Only git knows all its rules, and which files it tracks in spite of them. */

import { reasonOf, statOf } from "../host/system.ts";

/** Git sets these for its hooks. They would make it answer for another folder. */
const HOOK_VARIABLES = /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/;

/** Git and the file system may spell one name differently on Windows and macOS. */
function comparable(path: string): string {
  return Deno.build.os === "linux" ? path : path.replaceAll("\\", "/").normalize().toLowerCase();
}

export function isInWorkTree(realPath: string): boolean {
  const parent = realPath.replace(/[\\/][^\\/]*$/, "");
  return !!statOf(`${realPath}/.git`) || (parent !== realPath && isInWorkTree(parent));
}

function listFiles(folder: string): string[] | undefined {
  const env = Object.fromEntries(Object.entries(Deno.env.toObject()).filter(([name]) => !HOOK_VARIABLES.test(name)));
  // A repository's own settings can name a monitor, which git would run.
  const args = ["-C", folder, "-c", "core.fsmonitor=", "ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const { success, stdout, stderr } = new Deno.Command("git", { args, clearEnv: true, env: { ...env, LC_ALL: "C" } })
    .outputSync();
  if (success) return new TextDecoder().decode(stdout).split("\0");
  const [complaint] = new TextDecoder().decode(stderr).split("\n");
  if (!/not a git repository/.test(complaint!)) throw new Error(complaint);
}

/** Tells whether git ignores a file or folder, by its path from `folder`. Undefined outside a work tree. */
export function ignoreTest(folder: string): ((path: string) => boolean) | undefined {
  let files: string[] | undefined;
  try {
    files = listFiles(folder);
  } catch (cause) {
    const message = `git cannot be asked what it ignores (${reasonOf(cause)}); --no-ignore takes every file`;
    throw new Error(message, { cause });
  }
  const kept = new Set<string>();
  for (let path of files?.map(comparable) ?? []) {
    for (; path && !kept.has(path); path = path.slice(0, Math.max(path.lastIndexOf("/"), 0))) kept.add(path);
  }
  return files && ((path) => !kept.has(comparable(path)));
}
