/** What tee asks of kernel32 about files. */

import { bindKernel32, GENERIC_READ, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, textOf, utf16 } from "./kernel32.ts";

const kernel32 = bindKernel32({
  GetStdHandle: { parameters: ["i32"], result: "isize" },
  GetFileType: { parameters: ["isize"], result: "u32" },
  GetFinalPathNameByHandleW: { parameters: ["isize", "buffer", "u32", "u32"], result: "u32" },
  CreateFileW: { parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"], result: "isize" },
  CloseHandle: { parameters: ["isize"], result: "i32" },
  GetFileAttributesW: { parameters: ["buffer"], result: "u32" },
  SetFileAttributesW: { parameters: ["buffer", "u32"], result: "i32" },
  ReplaceFileW: { parameters: ["buffer", "buffer", "buffer", "u32", "pointer", "pointer"], result: "i32" },
  GetLastError: { parameters: [], result: "u32" },
  FormatMessageW: { parameters: ["u32", "pointer", "u32", "u32", "buffer", "u32", "pointer"], result: "u32" },
});

const [FILE_TYPE_DISK, FILE_TYPE_CHAR] = [1, 2];
const LONGEST_PATH = 32768;
const INVALID_FILE_ATTRIBUTES = 0xFFFFFFFF;

/** An absolute path as kernel32 takes it. The prefix lifts the limit of 260 characters. */
function wide(path: string): Uint16Array<ArrayBuffer> {
  return utf16(`${path.replace(/^\\\\(?![?.]\\)/, "\\\\?\\UNC\\").replace(/^[a-z]:\\/i, "\\\\?\\$&")}\0`);
}

/** Why the last call failed, worded as Deno would. */
function lastError(): Error {
  const FROM_SYSTEM_WITHOUT_INSERTS = 0x1200;
  const [ERROR_SHARING_VIOLATION, ERROR_UNABLE_TO_REMOVE_REPLACED] = [32, 1175];
  const reported = kernel32!.GetLastError();
  // ReplaceFileW has a number of its own for a busy file, and leaves both files as they were.
  const code = reported === ERROR_UNABLE_TO_REMOVE_REPLACED ? ERROR_SHARING_VIOLATION : reported;
  const units = new Uint16Array(512);
  const length = kernel32!.FormatMessageW(FROM_SYSTEM_WITHOUT_INSERTS, null, code, 0, units, units.length, null);
  return new Error(`${textOf(units.subarray(0, length)).trim() || `Windows error ${code}`} (os error ${code})`);
}

/** The file behind standard input (0) or output (1), if it is one. */
export function pathOfStandardHandle(descriptor: 0 | 1): string | undefined {
  if (!kernel32) return undefined;
  const handle = kernel32.GetStdHandle(descriptor === 0 ? STD_INPUT_HANDLE : STD_OUTPUT_HANDLE);
  if (kernel32.GetFileType(handle) !== FILE_TYPE_DISK) return undefined;
  const units = new Uint16Array(LONGEST_PATH);
  const length = kernel32.GetFinalPathNameByHandleW(handle, units, units.length, 0);
  if (length === 0) return undefined;
  return textOf(units.subarray(0, length)).replace(/^\\\\\?\\UNC\\/, "\\\\").replace(/^\\\\\?\\(?=[a-z]:)/i, "");
}

/** True of NUL and of a console. */
export function isStdinDevice(): boolean {
  return kernel32?.GetFileType(kernel32.GetStdHandle(STD_INPUT_HANDLE)) === FILE_TYPE_CHAR;
}

export function isMarkedReadOnly(path: string): boolean {
  const FILE_ATTRIBUTE_READONLY = 1;
  const attributes = kernel32?.GetFileAttributesW(wide(path)) ?? INVALID_FILE_ATTRIBUTES;
  return attributes !== INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) !== 0;
}

/** Throws a sharing violation if any program has the file open for writing. */
export function requireNoWriter(path: string): void {
  const [SHARE_READ_DELETE, OPEN_EXISTING, INVALID_HANDLE_VALUE] = [5, 3, -1n];
  if (!kernel32) return;
  const handle = kernel32.CreateFileW(wide(path), GENERIC_READ, SHARE_READ_DELETE, null, OPEN_EXISTING, 0, null);
  if (handle === INVALID_HANDLE_VALUE) throw lastError();
  kernel32.CloseHandle(handle);
}

/**
 * Gives `replacement` the name, attributes, streams and ACL of `path`, and moves the old file to `aside`.
 * All three are absolute. Without a name to move it to, one of ReplaceFileW's failures would delete the old file.
 */
export function replaceFile(path: string, replacement: string, aside: string): void {
  const FILE_ATTRIBUTE_ARCHIVE = 0x20;
  if (!kernel32) throw new Error("Keeping a file's attributes needs Deno's --allow-ffi");
  const name = wide(path);
  const attributes = kernel32.GetFileAttributesW(name);
  if (!kernel32.ReplaceFileW(name, wide(replacement), wide(aside), 0, null, null)) {
    const error = lastError();
    // It may have got as far as moving the old file away.
    if (kernel32.GetFileAttributesW(name) === INVALID_FILE_ATTRIBUTES) Deno.renameSync(aside, path);
    throw error;
  }
  // Microsoft's list of what ReplaceFileW keeps lacks the hidden and system attributes.
  if (attributes !== INVALID_FILE_ATTRIBUTES) kernel32.SetFileAttributesW(name, attributes | FILE_ATTRIBUTE_ARCHIVE);
}
