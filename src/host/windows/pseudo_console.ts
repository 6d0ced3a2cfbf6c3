/** Windows' pseudo-console, ConPTY. */

import type { TerminalSize } from "../../text/options/resolved.ts";
import { bind } from "../ffi.ts";
import { closeHandles, type Handle, kernel32, wideString, windowsError } from "./kernel32.ts";
import { pipe } from "./spawn.ts";

const ntdll = bind("ntdll.dll", {
  wine_get_version: { parameters: [], result: "pointer", optional: true },
  NtOpenFile: { parameters: ["buffer", "u32", "buffer", "buffer", "u32", "u32"], result: "i32" },
});

export const IS_WINE: boolean = ntdll.wine_get_version !== null;

/** A COORD is passed by value, which puts its two halves in one register. */
function coordinates({ rows, columns }: TerminalSize): number {
  return rows << 16 | columns;
}

export class PseudoConsole {
  readonly handle: Handle;
  /** Takes keys, as UTF-8 and escape sequences. */
  readonly keys: Handle;
  /** Gives what the console shows, in the same form. It ends once the console has been closed. */
  readonly output: Handle;

  constructor(size: TerminalSize) {
    if (!kernel32.CreatePseudoConsole) throw new Error("--tty needs Windows 10 1809 or later");
    const [keys, output, handle] = [pipe(), pipe(), new BigInt64Array(1)];
    const result = kernel32.CreatePseudoConsole(coordinates(size), keys.readEnd, output.writeEnd, 0, handle);
    closeHandles(keys.readEnd, output.writeEnd);
    if (result < 0) throw windowsError("the pseudo-console", result >>> 0);
    [this.handle, this.keys, this.output] = [handle[0]!, keys.writeEnd, output.readEnd];
  }

  /** Returns whether it worked. Under Wine it never does. */
  resize(size: TerminalSize): boolean {
    return kernel32.ResizePseudoConsole(this.handle, coordinates(size)) >= 0;
  }

  /**
   * Makes the console draw its last frame and end. Before Windows 11 24H2 the call waits until that has been read, so
   * it runs in another thread, and `output` must be read on or closed.
   */
  close(): Promise<void> {
    return kernel32.ClosePseudoConsole(this.handle);
  }
}

/**
 * A handle that stands for the console of whichever process uses it. Windows gives such handles to a new process in
 * place of those that were left 0, but Wine does not.
 */
export function unboundConsoleHandle(side: "Input" | "Output"): Handle {
  const [READ_WRITE_AND_WAIT, SHARE_ALL, SYNCHRONOUS_FILE] = [0x100183, 7, 0x60];
  const path = wideString(`\\Device\\ConDrv\\${side}`);
  // An OBJECT_ATTRIBUTES of six words, then the UNICODE_STRING of two that it points to, then the path.
  const request = new BigUint64Array(new ArrayBuffer(64 + 8 * path.length));
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(request));
  const length = BigInt(path.byteLength - 2);
  request.set([48n, 0n, address + 48n, 0n, 0n, 0n, length << 16n | length, address + 64n]);
  new Uint16Array(request.buffer, 64).set(path);
  const handle = new BigInt64Array(1);
  ntdll.NtOpenFile(handle, READ_WRITE_AND_WAIT, request, new BigUint64Array(2), SHARE_ALL, SYNCHRONOUS_FILE);
  return handle[0]!;
}
