/** What tee asks of kernel32 about files. Import it on Windows only. */

const FUNCTIONS = {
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
} as const;

const kernel32: Deno.DynamicLibrary<typeof FUNCTIONS>["symbols"] | undefined =
  Deno.permissions.querySync({ name: "ffi" }).state === "granted"
    ? Deno.dlopen("kernel32.dll", FUNCTIONS).symbols
    : undefined;

const STD_INPUT_HANDLE = -10;
const [FILE_TYPE_DISK, FILE_TYPE_CHAR] = [1, 2];
const LONGEST_PATH = 32768;
const INVALID_FILE_ATTRIBUTES = 0xFFFFFFFF;

function textOf(units: Uint16Array, length: number): string {
  return new TextDecoder("utf-16le").decode(units.subarray(0, length));
}

/** An absolute path as kernel32 takes it. The prefix lifts the limit of 260 characters. */
function wide(path: string): Uint16Array<ArrayBuffer> {
  const name = `${path.replace(/^\\\\(?![?.]\\)/, "\\\\?\\UNC\\").replace(/^[a-z]:\\/i, "\\\\?\\$&")}\0`;
  return Uint16Array.from({ length: name.length }, (_, index) => name.charCodeAt(index));
}

/** Why the last call failed, worded as Deno would. */
function lastError(): Error {
  const FROM_SYSTEM_WITHOUT_INSERTS = 0x1200;
  const code = kernel32!.GetLastError();
  const units = new Uint16Array(512);
  const length = kernel32!.FormatMessageW(FROM_SYSTEM_WITHOUT_INSERTS, null, code, 0, units, units.length, null);
  return new Error(`${textOf(units, length).trim() || `Windows error ${code}`} (os error ${code})`);
}

/** The file behind standard input (0) or output (1), if it is one. */
export function pathOfStandardHandle(descriptor: number): string | undefined {
  if (!kernel32) return undefined;
  const handle = kernel32.GetStdHandle(STD_INPUT_HANDLE - descriptor);
  if (kernel32.GetFileType(handle) !== FILE_TYPE_DISK) return undefined;
  const units = new Uint16Array(LONGEST_PATH);
  const length = kernel32.GetFinalPathNameByHandleW(handle, units, units.length, 0);
  if (length === 0) return undefined;
  return textOf(units, length).replace(/^\\\\\?\\UNC\\/, "\\\\").replace(/^\\\\\?\\(?=[a-z]:)/i, "");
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
  const [GENERIC_READ, SHARE_READ_DELETE, OPEN_EXISTING, INVALID_HANDLE_VALUE] = [0x80000000, 5, 3, -1n];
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
