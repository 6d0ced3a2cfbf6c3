/** Pipes and other handles of Windows. Import it only there, and with FFI permission. */

import { STD_INPUT_HANDLE, textOf, utf16 } from "../kernel32.ts";
import { lending } from "../ffi.ts";

export type Handle = bigint;

const kernel32 = Deno.dlopen("kernel32.dll", {
  CreatePipe: { parameters: ["buffer", "buffer", "pointer", "u32"], result: "i32" },
  GetStdHandle: { parameters: ["i32"], result: "isize" },
  DuplicateHandle: { parameters: ["isize", "isize", "isize", "buffer", "u32", "i32", "u32"], result: "i32" },
  CloseHandle: { parameters: ["isize"], result: "i32" },
  CancelIoEx: { parameters: ["isize", "pointer"], result: "i32" },
  ReadFile: { parameters: ["isize", "buffer", "u32", "buffer", "pointer"], result: "i32", nonblocking: true },
  WriteFile: { parameters: ["isize", "buffer", "u32", "buffer", "pointer"], result: "i32", nonblocking: true },
  WaitForSingleObject: { parameters: ["isize", "u32"], result: "u32", nonblocking: true },
  GetLastError: { parameters: [], result: "u32" },
  FormatMessageW: { parameters: ["u32", "pointer", "u32", "u32", "buffer", "u32", "pointer"], result: "u32" },
}).symbols;

const PIPE_BYTES = 64 * 1024;

/** The text in UTF-16, ended by a NUL. */
export function wideString(text: string): Uint16Array<ArrayBuffer> {
  return utf16(`${text}\0`);
}

/** An error in the form that Deno gives its own, by default that of the latest call. Some messages name a `subject`. */
export function windowsError(subject: string, code: number = kernel32.GetLastError()): Error {
  const FROM_SYSTEM_IGNORING_INSERTS = 0x1200;
  const units = new Uint16Array(512);
  const length = code &&
    kernel32.FormatMessageW(FROM_SYSTEM_IGNORING_INSERTS, null, code, 0, units, units.length, null);
  const message = textOf(units.subarray(0, length)).replaceAll("%1", () => subject).trim();
  return new Error(`${message || "Windows refused it"} (os error ${code})`);
}

/** Children inherit neither end. */
export function pipe(): { readEnd: Handle; writeEnd: Handle } {
  const [readEnd, writeEnd] = [new BigInt64Array(1), new BigInt64Array(1)];
  if (!kernel32.CreatePipe(readEnd, writeEnd, null, PIPE_BYTES)) throw windowsError("a pipe");
  return { readEnd: readEnd[0]!, writeEnd: writeEnd[0]! };
}

/** `stream` is 0, 1 or 2. */
export function standardHandle(stream: number): Handle {
  return kernel32.GetStdHandle(STD_INPUT_HANDLE - stream);
}

/** A copy that children inherit, or 0 if `handle` is none. */
export function inheritableCopy(handle: Handle): Handle {
  const [THIS_PROCESS, SAME_ACCESS] = [-1n, 2];
  const copy = new BigInt64Array(1);
  if (handle > 0n) kernel32.DuplicateHandle(THIS_PROCESS, handle, THIS_PROCESS, copy, 0, 1, SAME_ACCESS);
  return copy[0]!;
}

export function closeHandles(...handles: (Handle | undefined)[]): void {
  for (const handle of new Set(handles)) if (handle) kernel32.CloseHandle(handle);
}

/** Makes a read or write that waits in another thread fail. */
export function cancelTransfers(handle: Handle): void {
  kernel32.CancelIoEx(handle, null);
}

/** Resolves to how many bytes were moved, or to undefined if the other end of the pipe has gone. */
export async function transfer(
  call: "ReadFile" | "WriteFile",
  pipe: Handle,
  bytes: Uint8Array,
): Promise<number | undefined> {
  const count = new Uint32Array(1);
  const start = (): Promise<number> =>
    kernel32[call](pipe, bytes as Uint8Array<ArrayBuffer>, bytes.length, count, null);
  return await lending([bytes, count], start) ? count[0] : undefined;
}

/** Resolves to false if `milliseconds` pass first. */
export async function whenSignalled(handle: Handle, milliseconds: number): Promise<boolean> {
  const WAIT_TIMEOUT = 0x102;
  return await kernel32.WaitForSingleObject(handle, milliseconds) !== WAIT_TIMEOUT;
}
