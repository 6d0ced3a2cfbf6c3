/** What Windows knows of the machine and of this process. Elsewhere, and without FFI permission, it knows nothing. */

import { closeHandles, hasKernel32, kernel32, LONGEST_PATH, textOf } from "./kernel32.ts";

/** The string from which tee's arguments were split. */
export function ownCommandLine(): string | undefined {
  const line = hasKernel32 && kernel32.GetCommandLineW();
  if (!line) return undefined;
  return textOf(new Uint16Array(Deno.UnsafePointerView.getArrayBuffer(line, 2 * kernel32.lstrlenW(line))));
}

const SHELLS = ["cmd", "powershell", "pwsh"] as const;

/** `powershell` is version 5.1, and `pwsh` is 6 or later. */
export type Shell = typeof SHELLS[number];

/** Undefined if the process is some other program, or if that cannot be learnt. */
function shellOf(pid: number): Shell | undefined {
  const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
  const process = hasKernel32 && kernel32.OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, 0, pid);
  if (!process) return undefined;
  const [path, length] = [new Uint16Array(LONGEST_PATH), Uint32Array.of(LONGEST_PATH)];
  const isKnown = kernel32.QueryFullProcessImageNameW(process, 0, path, length) !== 0;
  closeHandles(process);
  const name = isKnown ? textOf(path.subarray(0, length[0])).toLowerCase() : "";
  return SHELLS.find((shell) => name.endsWith(`\\${shell}.exe`));
}

export function powerShellOf(pid: number): Exclude<Shell, "cmd"> | undefined {
  const shell = shellOf(pid);
  return shell === "cmd" ? undefined : shell;
}

export function parentShell(): Shell | undefined {
  return shellOf(Deno.ppid);
}

export interface MachinePages {
  /** The system locale, such as `pl-PL`. */
  tag: string;
  ansi: number;
  oem: number;
  console: number;
  /** The page in which typed input arrives. */
  keyboard: number;
}

/** Undefined without FFI permission. */
export function machinePages(): MachinePages | undefined {
  if (!hasKernel32) return undefined;
  const name = new Uint16Array(85);
  const length = kernel32.GetSystemDefaultLocaleName(name, name.length);
  const oem = kernel32.GetOEMCP();
  return {
    tag: textOf(name.subarray(0, Math.max(length - 1, 0))),
    ansi: kernel32.GetACP(),
    oem,
    // Both are 0 in a process that has no console.
    console: kernel32.GetConsoleOutputCP() || oem,
    keyboard: kernel32.GetConsoleCP() || oem,
  };
}
