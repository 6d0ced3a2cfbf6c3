/** Pipes on Windows. */

import { lending } from "../ffi.ts";
import { type Handle, kernel32, windowsError } from "./kernel32.ts";

const PIPE_BYTES = 64 * 1024;

/** Children inherit neither end. */
export function pipe(): { readEnd: Handle; writeEnd: Handle } {
  const [readEnd, writeEnd] = [new BigInt64Array(1), new BigInt64Array(1)];
  if (!kernel32.CreatePipe(readEnd, writeEnd, null, PIPE_BYTES)) throw windowsError("a pipe");
  return { readEnd: readEnd[0]!, writeEnd: writeEnd[0]! };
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
