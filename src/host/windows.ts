/** What Windows knows of the machine and of this process. Elsewhere, and without FFI permission, it knows nothing. */

import { bindKernel32, STD_OUTPUT_HANDLE, textOf } from "./kernel32.ts";

const kernel32 = bindKernel32({
  GetACP: { parameters: [], result: "u32" },
  GetOEMCP: { parameters: [], result: "u32" },
  GetConsoleCP: { parameters: [], result: "u32" },
  GetConsoleOutputCP: { parameters: [], result: "u32" },
  GetSystemDefaultLocaleName: { parameters: ["buffer", "i32"], result: "i32" },
  GetCommandLineW: { parameters: [], result: "pointer" },
  lstrlenW: { parameters: ["pointer"], result: "i32" },
  OpenProcess: { parameters: ["u32", "i32", "u32"], result: "pointer" },
  QueryFullProcessImageNameW: { parameters: ["pointer", "u32", "buffer", "buffer"], result: "i32" },
  CloseHandle: { parameters: ["pointer"], result: "i32" },
  GetStdHandle: { parameters: ["i32"], result: "pointer" },
  GetFileType: { parameters: ["pointer"], result: "u32" },
  GetFileSizeEx: { parameters: ["pointer", "buffer"], result: "i32" },
});

/** In UTF-16 units. */
const LONGEST_PATH = 32_767;

/** The string from which tee's arguments were split. */
export function ownCommandLine(): string | undefined {
  const line = kernel32?.GetCommandLineW();
  if (!line) return undefined;
  return textOf(new Uint16Array(Deno.UnsafePointerView.getArrayBuffer(line, 2 * kernel32!.lstrlenW(line))));
}

const SHELLS = ["cmd", "powershell", "pwsh"] as const;

/** `powershell` is version 5.1, and `pwsh` is 6 or later. */
export type Shell = typeof SHELLS[number];

/** Undefined if the process is some other program, or if that cannot be learnt. */
export function shellOf(pid: number): Shell | undefined {
  const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
  const process = kernel32?.OpenProcess(PROCESS_QUERY_LIMITED_INFORMATION, 0, pid);
  if (!process) return undefined;
  const [path, length] = [new Uint16Array(LONGEST_PATH), Uint32Array.of(LONGEST_PATH)];
  const isKnown = kernel32!.QueryFullProcessImageNameW(process, 0, path, length) !== 0;
  kernel32!.CloseHandle(process);
  const name = isKnown ? textOf(path.subarray(0, length[0])).toLowerCase() : "";
  return SHELLS.find((shell) => name.endsWith(`\\${shell}.exe`));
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
  if (!kernel32) return undefined;
  const name = new Uint16Array(85);
  const length = kernel32.GetSystemDefaultLocaleName(name, name.length);
  const oem = kernel32.GetOEMCP();
  return {
    tag: String.fromCharCode(...name.subarray(0, Math.max(length - 1, 0))),
    ansi: kernel32.GetACP(),
    oem,
    // Both are 0 in a process that has no console.
    console: kernel32.GetConsoleOutputCP() || oem,
    keyboard: kernel32.GetConsoleCP() || oem,
  };
}

export function stdoutHasContent(): boolean {
  const FILE_TYPE_DISK = 1;
  if (!kernel32) return false;
  const handle = kernel32.GetStdHandle(STD_OUTPUT_HANDLE);
  const size = new BigInt64Array(1);
  return kernel32.GetFileType(handle) === FILE_TYPE_DISK && kernel32.GetFileSizeEx(handle, size) !== 0 && size[0]! > 0n;
}
