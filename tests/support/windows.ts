/** Stand-ins for the programs of Windows, for tests that run there or under Wine. */

import { DENO, type Folder, IS_WINDOWS, TEE } from "./command.ts";

export const IS_WINE = IS_WINDOWS &&
  [...Deno.readDirSync("C:\\Windows\\System32")].some(({ name }) => name === "wineboot.exe");

/** tee, for a line that cmd reads. */
export const TEE_LINE = TEE.map((word) => `"${word}"`).join(" ");

/** Copies Deno into the folder under another name, and returns its path. */
export function denoNamed(folder: Folder, name: string) {
  if (!folder.list().includes(name)) Deno.copyFileSync(DENO, folder.path(name));
  return folder.path(name);
}

/** Starts tee from a process named `shell`. Deno quotes `args` as PowerShell 7 does; a string goes as it is. */
export function startUnder(folder: Folder, shell: "pwsh" | "powershell", args: string[] | string) {
  const options = typeof args === "string"
    ? { args: [...TEE.slice(1).map((word) => `"${word}"`), args], windowsRawArguments: true }
    : { args: [...TEE.slice(1), ...args] };
  const command = `new Deno.Command(${JSON.stringify(TEE[0])}, ${JSON.stringify(options)})`;
  return folder.spawn([denoNamed(folder, `${shell}.exe`), "eval", `Deno.exit((await ${command}.spawn().status).code)`]);
}
