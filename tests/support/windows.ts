/** Stand-ins for the programs of Windows, for tests that run there or under Wine. */

import { DENO, type Folder, IS_WINDOWS, TEE } from "./command.ts";

export const IS_WINE = IS_WINDOWS &&
  [...Deno.readDirSync("C:\\Windows\\System32")].some(({ name }) => name === "wineboot.exe");

/** tee, for a line that cmd reads. */
export const TEE_LINE = TEE.map((word) => `"${word}"`).join(" ");

/** Puts Deno into the folder under another name, and returns its path. */
export function denoNamed(folder: Folder, name: string) {
  if (!folder.list().includes(name)) (IS_WINDOWS ? Deno.copyFileSync : Deno.symlinkSync)(DENO, folder.path(name));
  return folder.path(name);
}

/**
 * Starts tee from a process named `shell`. Deno quotes `args` as PowerShell 7 does; a string goes as it is. tee inherits
 * the shell's streams, but for those that it `reads`, which it passes on through pipes of its own.
 */
export function startUnder(
  folder: Folder,
  shell: "pwsh" | "powershell",
  args: string[] | string,
  { reads = [], env }: { reads?: ("stdout" | "stderr")[]; env?: Record<string, string> } = {},
) {
  const options = {
    ...typeof args === "string"
      ? { args: [...TEE.slice(1).map((word) => `"${word}"`), args], windowsRawArguments: true }
      : { args: [...TEE.slice(1), ...args] },
    ...Object.fromEntries(reads.map((name) => [name, "piped"])),
  };
  const code = `const tee = new Deno.Command(${JSON.stringify(TEE[0])}, ${JSON.stringify(options)}).spawn();
    await Promise.all(${JSON.stringify(reads)}.map((name) => tee[name].pipeTo(Deno[name].writable)));
    Deno.exit((await tee.status).code)`;
  return folder.spawn([denoNamed(folder, IS_WINDOWS ? `${shell}.exe` : shell), "eval", code], env);
}
