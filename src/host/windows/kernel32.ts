/** The functions of Windows that tee calls, and what their callers have in common. Calling them needs `hasKernel32`. */

import { bind, hasFfi } from "../ffi.ts";
import { IS_WINDOWS } from "../system.ts";

export type Handle = bigint;

export const hasKernel32: boolean = IS_WINDOWS && hasFfi;

/** Windows takes the library of this name that it has loaded, and never looks in the working folder. */
const LIBRARY = "kernel32.dll";

const FUNCTIONS = {
  GetStdHandle: { parameters: ["i32"], result: "isize" },
  DuplicateHandle: { parameters: ["isize", "isize", "isize", "buffer", "u32", "i32", "u32"], result: "i32" },
  CloseHandle: { parameters: ["isize"], result: "i32" },
  WaitForSingleObject: { parameters: ["isize", "u32"], result: "u32", nonblocking: true },
  FormatMessageW: { parameters: ["u32", "pointer", "u32", "u32", "buffer", "u32", "pointer"], result: "u32" },

  // Code pages.
  GetACP: { parameters: [], result: "u32" },
  GetOEMCP: { parameters: [], result: "u32" },
  GetConsoleCP: { parameters: [], result: "u32" },
  GetConsoleOutputCP: { parameters: [], result: "u32" },
  GetSystemDefaultLocaleName: { parameters: ["buffer", "i32"], result: "i32" },
  WideCharToMultiByte: {
    parameters: ["u32", "u32", "buffer", "i32", "buffer", "i32", "pointer", "buffer"],
    result: "i32",
  },

  // Files and pipes.
  CreateFileW: { parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"], result: "isize" },
  GetFileType: { parameters: ["isize"], result: "u32" },
  GetFinalPathNameByHandleW: { parameters: ["isize", "buffer", "u32", "u32"], result: "u32" },
  GetFileAttributesW: { parameters: ["buffer"], result: "u32" },
  SetFileAttributesW: { parameters: ["buffer", "u32"], result: "i32" },
  ReplaceFileW: { parameters: ["buffer", "buffer", "buffer", "u32", "pointer", "pointer"], result: "i32" },
  LockFile: { parameters: ["isize", "u32", "u32", "u32", "u32"], result: "i32" },
  UnlockFile: { parameters: ["isize", "u32", "u32", "u32", "u32"], result: "i32" },
  CreatePipe: { parameters: ["buffer", "buffer", "pointer", "u32"], result: "i32" },
  GetNamedPipeServerProcessId: { parameters: ["isize", "buffer"], result: "i32" },
  ReadFile: { parameters: ["isize", "buffer", "u32", "buffer", "pointer"], result: "i32", nonblocking: true },
  WriteFile: { parameters: ["isize", "buffer", "u32", "buffer", "pointer"], result: "i32", nonblocking: true },
  CancelIoEx: { parameters: ["isize", "pointer"], result: "i32" },

  // Consoles.
  GetConsoleMode: { parameters: ["isize", "buffer"], result: "i32" },
  SetConsoleMode: { parameters: ["isize", "u32"], result: "i32" },
  ReadConsoleW: { parameters: ["isize", "buffer", "u32", "buffer", "pointer"], result: "i32", nonblocking: true },
  WriteConsoleW: { parameters: ["isize", "buffer", "u32", "buffer", "pointer"], result: "i32" },
  GetNumberOfConsoleInputEvents: { parameters: ["isize", "buffer"], result: "i32" },
  ReadConsoleInputW: { parameters: ["isize", "buffer", "u32", "buffer"], result: "i32" },
  CreatePseudoConsole: { parameters: ["u32", "isize", "isize", "u32", "buffer"], result: "i32", optional: true },
  ResizePseudoConsole: { parameters: ["isize", "u32"], result: "i32" },
  ClosePseudoConsole: { parameters: ["isize"], result: "void", nonblocking: true },

  // Processes.
  GetCommandLineW: { parameters: [], result: "pointer" },
  lstrlenW: { parameters: ["pointer"], result: "i32" },
  OpenProcess: { parameters: ["u32", "i32", "u32"], result: "isize" },
  QueryFullProcessImageNameW: { parameters: ["isize", "u32", "buffer", "buffer"], result: "i32" },
  CreateProcessW: {
    parameters: ["buffer", "buffer", "pointer", "pointer", "i32", "u32", "pointer", "pointer", "buffer", "buffer"],
    result: "i32",
  },
  InitializeProcThreadAttributeList: { parameters: ["buffer", "u32", "u32", "buffer"], result: "i32" },
  UpdateProcThreadAttribute: {
    parameters: ["buffer", "u32", "usize", "isize", "usize", "pointer", "pointer"],
    result: "i32",
  },
  DeleteProcThreadAttributeList: { parameters: ["buffer"], result: "void" },
  SetEnvironmentVariableW: { parameters: ["buffer", "buffer"], result: "i32" },
  CreateJobObjectW: { parameters: ["pointer", "pointer"], result: "isize" },
  SetInformationJobObject: { parameters: ["isize", "i32", "buffer", "u32"], result: "i32" },
  AssignProcessToJobObject: { parameters: ["isize", "isize"], result: "i32" },
  RegisterWaitForSingleObject: { parameters: ["buffer", "isize", "function", "pointer", "u32", "u32"], result: "i32" },
  GetExitCodeProcess: { parameters: ["isize", "buffer"], result: "i32" },
  TerminateProcess: { parameters: ["isize", "u32"], result: "i32" },
} as const;

export const kernel32: Deno.DynamicLibrary<typeof FUNCTIONS>["symbols"] = bind(LIBRARY, FUNCTIONS);

/** Binding may change the last error, so this cannot wait until a call has failed. */
const errors = hasKernel32 ? Deno.dlopen(LIBRARY, { GetLastError: { parameters: [], result: "u32" } }) : undefined;

export const [GENERIC_READ, GENERIC_READ_WRITE] = [0x8000_0000, 0xc000_0000];
export const [FILE_TYPE_DISK, FILE_TYPE_CHAR] = [1, 2];
/** In UTF-16 units. */
export const LONGEST_PATH = 32_768;

export function utf16(text: string): Uint16Array<ArrayBuffer> {
  return Uint16Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
}

export function wideString(text: string): Uint16Array<ArrayBuffer> {
  return utf16(`${text}\0`);
}

export function textOf(units: Uint16Array): string {
  return new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units);
}

export function lastError(): number {
  return errors!.symbols.GetLastError();
}

/** An error in the form that Deno gives its own, by default that of the latest call. Some messages name a `subject`. */
export function windowsError(subject: string, code: number = lastError()): Error {
  const FROM_SYSTEM_IGNORING_INSERTS = 0x1200;
  const units = new Uint16Array(512);
  const length = code &&
    kernel32.FormatMessageW(FROM_SYSTEM_IGNORING_INSERTS, null, code, 0, units, units.length, null);
  const message = textOf(units.subarray(0, length)).replaceAll("%1", () => subject).trim();
  return new Error(`${message || `Windows error ${code}`} (os error ${code})`);
}

/** `stream` is 0, 1 or 2. */
export function standardHandle(stream: number): Handle {
  const STD_INPUT_HANDLE = -10;
  return kernel32.GetStdHandle(STD_INPUT_HANDLE - stream);
}

/** Opens a file or device that exists. By default others may still read, write and delete it. Undefined on failure. */
export function openHandle(path: string, access: number, sharing = 7): Handle | undefined {
  const [OPEN_EXISTING, INVALID_HANDLE_VALUE] = [3, -1n];
  const handle = kernel32.CreateFileW(wideString(path), access, sharing, null, OPEN_EXISTING, 0, null);
  return handle === INVALID_HANDLE_VALUE ? undefined : handle;
}

export function closeHandles(...handles: (Handle | undefined)[]): void {
  for (const handle of new Set(handles)) if (handle) kernel32.CloseHandle(handle);
}
