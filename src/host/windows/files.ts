/** What tee asks of kernel32 about files. */

import {
  closeHandles,
  FILE_TYPE_CHAR,
  FILE_TYPE_DISK,
  GENERIC_READ,
  hasKernel32,
  kernel32,
  lastError,
  LONGEST_PATH,
  openHandle,
  standardHandle,
  textOf,
  wideString,
  windowsError,
} from "./kernel32.ts";

const INVALID_FILE_ATTRIBUTES = 0xFFFFFFFF;

/** An absolute path as kernel32 takes it. The prefix lifts the limit of 260 characters. */
function unlimited(path: string): string {
  return path.replace(/^\\\\(?![?.]\\)/, "\\\\?\\UNC\\").replace(/^[a-z]:\\/i, "\\\\?\\$&");
}

function wide(path: string): Uint16Array<ArrayBuffer> {
  return wideString(unlimited(path));
}

/** The file behind standard input (0) or output (1), if it is one. */
export function pathOfStandardHandle(descriptor: 0 | 1): string | undefined {
  if (!hasKernel32) return undefined;
  const handle = standardHandle(descriptor);
  if (kernel32.GetFileType(handle) !== FILE_TYPE_DISK) return undefined;
  const units = new Uint16Array(LONGEST_PATH);
  const length = kernel32.GetFinalPathNameByHandleW(handle, units, units.length, 0);
  if (length === 0) return undefined;
  return textOf(units.subarray(0, length)).replace(/^\\\\\?\\UNC\\/, "\\\\").replace(/^\\\\\?\\(?=[a-z]:)/i, "");
}

/** True of NUL and of a console. */
export function isStdinDevice(): boolean {
  return hasKernel32 && kernel32.GetFileType(standardHandle(0)) === FILE_TYPE_CHAR;
}

export function isMarkedReadOnly(path: string): boolean {
  const FILE_ATTRIBUTE_READONLY = 1;
  const attributes = hasKernel32 ? kernel32.GetFileAttributesW(wide(path)) : INVALID_FILE_ATTRIBUTES;
  return attributes !== INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_READONLY) !== 0;
}

/** Throws a sharing violation if any program has the file open for writing. */
export function requireNoWriter(path: string): void {
  const SHARE_READ_DELETE = 5;
  if (!hasKernel32) return;
  const handle = openHandle(unlimited(path), GENERIC_READ, SHARE_READ_DELETE);
  if (!handle) throw windowsError(path);
  closeHandles(handle);
}

/**
 * Gives `replacement` the name, attributes, streams and ACL of `path`, and moves the old file to `aside`.
 * All three are absolute. Without a name to move it to, one of ReplaceFileW's failures would delete the old file.
 */
export function replaceFile(path: string, replacement: string, aside: string): void {
  const [FILE_ATTRIBUTE_ARCHIVE, ERROR_SHARING_VIOLATION, ERROR_UNABLE_TO_REMOVE_REPLACED] = [0x20, 32, 1175];
  if (!hasKernel32) throw new Error("Keeping a file's attributes needs Deno's --allow-ffi");
  const name = wide(path);
  const attributes = kernel32.GetFileAttributesW(name);
  if (!kernel32.ReplaceFileW(name, wide(replacement), wide(aside), 0, null, null)) {
    const code = lastError();
    // It may have got as far as moving the old file away.
    if (kernel32.GetFileAttributesW(name) === INVALID_FILE_ATTRIBUTES) Deno.renameSync(aside, path);
    // ReplaceFileW has a number of its own for a busy file, and leaves both files as they were.
    throw windowsError(path, code === ERROR_UNABLE_TO_REMOVE_REPLACED ? ERROR_SHARING_VIOLATION : code);
  }
  // Microsoft's list of what ReplaceFileW keeps lacks the hidden and system attributes.
  if (attributes !== INVALID_FILE_ATTRIBUTES) kernel32.SetFileAttributesW(name, attributes | FILE_ATTRIBUTE_ARCHIVE);
}
