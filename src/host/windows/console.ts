/** Reads and writes a Windows console, where Deno's own I/O falls short. It does nothing without FFI permission. */

import {
  GENERIC_READ,
  GENERIC_WRITE,
  type Handle,
  hasKernel32,
  kernel32,
  openHandle,
  standardHandle,
  utf16,
} from "./kernel32.ts";

/** The console edits a line within the buffer that it is given, so this is the longest line that can be typed. */
const LONGEST_TYPED_LINE = 32 * 1024;

/** Undefined if the handle is not a console's. */
export function modeOf(handle: Handle): number | undefined {
  const mode = new Uint32Array(1);
  return kernel32.GetConsoleMode(handle, mode) ? mode[0] : undefined;
}

/** Before Windows 10 this fails, and escape codes stay visible. */
function enableEscapesOn(handle: Handle): void {
  const [ENABLE_PROCESSED_OUTPUT, ENABLE_VIRTUAL_TERMINAL_PROCESSING] = [1, 4];
  const mode = modeOf(handle);
  if (mode === undefined) return;
  kernel32.SetConsoleMode(handle, mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

/** Makes conhost obey escape codes. `deno run` does so itself, but an executable built before Deno 2.8.2 does not. */
export function enableEscapes(): void {
  if (hasKernel32) [1, 2].map(standardHandle).forEach(enableEscapesOn);
}

/**
 * Reads standard input in the console's input page, or is undefined if that is no console. ReadFile, which Deno uses,
 * gives no bytes both for Ctrl-C and for Ctrl-Z. ReadConsole gives none for Ctrl-C, and Ctrl-Z as a byte. tee
 * converts to the page itself, since conhost before 1.18 corrupts what is not ASCII when that page is UTF-8.
 */
export function consoleReader(): (() => Promise<Uint8Array>) | undefined {
  const handle = hasKernel32 && standardHandle(0);
  if (!handle || modeOf(handle) === undefined) return undefined;
  const [units, length] = [new Uint16Array(LONGEST_TYPED_LINE), new Uint32Array(1)];
  return async () => {
    length[0] = 0;
    if (!await kernel32.ReadConsoleW(handle, units, units.length, length, null)) {
      throw new Error("The console cannot be read");
    }
    const [page, bytes] = [kernel32.GetConsoleCP(), new Uint8Array(4 * length[0] + 1)];
    return bytes.subarray(0, kernel32.WideCharToMultiByte(page, 0, units, length[0], bytes, bytes.length, null, null));
  };
}

/** Writes to the console by its own handle, as a file named CON needs: bytes would go through its code page. */
export function openConsole(): ((text: string) => void) | undefined {
  if (!hasKernel32) return undefined;
  const handle = openHandle("CONOUT$", GENERIC_READ + GENERIC_WRITE) ?? 0n;
  enableEscapesOn(handle);
  const written = new Uint32Array(1);
  return (text) => {
    for (let units = utf16(text); units.length > 0; units = units.subarray(written[0])) {
      if (!kernel32.WriteConsoleW(handle, units, units.length, written, null)) {
        throw new Error("The console cannot be written to");
      }
    }
  };
}
