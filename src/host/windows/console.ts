/** Reads and writes a Windows console, where Deno's own I/O falls short. It does nothing without FFI permission. */

import {
  GENERIC_READ_WRITE,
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
function modeOf(handle: Handle): number | undefined {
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
  const handle = openHandle("CONOUT$", GENERIC_READ_WRITE) ?? 0n;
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

/** The size of an INPUT_RECORD, and the offsets of the fields that a key's event has. */
const RECORD = { size: 20, type: 0, isDown: 4, repeats: 8, virtualKey: 10, character: 14 } as const;
const RECORDS_A_READ = 256;

/** By virtual key code. A console sends these by itself in its virtual terminal mode, which Wine lacks. */
const SEQUENCES: Record<number, string> = {
  0x08: "\x7f",
  0x21: "\x1b[5~",
  0x22: "\x1b[6~",
  0x23: "\x1b[F",
  0x24: "\x1b[H",
  0x25: "\x1b[D",
  0x26: "\x1b[A",
  0x27: "\x1b[C",
  0x28: "\x1b[B",
  0x2d: "\x1b[2~",
  0x2e: "\x1b[3~",
};

function keysOf(record: DataView): string {
  const [KEY_EVENT, ALT_KEY] = [1, 0x12];
  const field = (name: keyof typeof RECORD): number => record.getUint16(RECORD[name], true);
  const [key, unit] = [field("virtualKey"), field("character")];
  // A character that was pasted, or typed by its number, may come as Alt is let go.
  if (field("type") !== KEY_EVENT || !(field("isDown") || (key === ALT_KEY && unit))) return "";
  // In virtual terminal mode, Ctrl-Space is a NUL that belongs to no key.
  const character = unit || !key ? String.fromCharCode(unit) : "";
  return ((unit === 0 || unit === key ? SEQUENCES[key] : undefined) ?? character).repeat(field("repeats") || 1);
}

/** Reads single keys from tee's own console, for --tty. */
export class Keyboard {
  readonly #handle: Handle;
  readonly #usualMode: number;
  #isRaw = false;
  /** The two UTF-16 units of an emoji are two keys, which may come in different reads. */
  #halfCharacter = "";

  private constructor(handle: Handle, mode: number) {
    this.#handle = handle;
    this.#usualMode = mode;
  }

  /** Undefined if tee has no console. */
  static open(): Keyboard | undefined {
    const handle = openHandle("CONIN$", GENERIC_READ_WRITE) ?? 0n;
    const mode = modeOf(handle);
    return mode === undefined ? undefined : new Keyboard(handle, mode);
  }

  /** From now on Ctrl-C is a key like any other, and special keys come as escape sequences. */
  makeRaw(): void {
    const [PROCESSED_LINE_AND_ECHO, VIRTUAL_TERMINAL_INPUT] = [7, 0x200];
    const mode = this.#usualMode & ~PROCESSED_LINE_AND_ECHO;
    this.#isRaw = true;
    if (!kernel32.SetConsoleMode(this.#handle, mode | VIRTUAL_TERMINAL_INPUT)) {
      kernel32.SetConsoleMode(this.#handle, mode);
    }
  }

  restore(): void {
    if (this.#isRaw) kernel32.SetConsoleMode(this.#handle, this.#usualMode);
    this.#isRaw = false;
  }

  /** Resolves to false if `milliseconds` pass without an event. */
  async whenReady(milliseconds: number): Promise<boolean> {
    const WAIT_TIMEOUT = 0x102;
    return await kernel32.WaitForSingleObject(this.#handle, milliseconds) !== WAIT_TIMEOUT;
  }

  /** What has been typed, as a terminal would send it. It never waits, and is undefined once the console is gone. */
  read(): string | undefined {
    const count = new Uint32Array(1);
    if (!kernel32.GetNumberOfConsoleInputEvents(this.#handle, count)) return undefined;
    if (count[0] === 0) return "";
    const records = new Uint8Array(RECORD.size * RECORDS_A_READ);
    if (!kernel32.ReadConsoleInputW(this.#handle, records, RECORDS_A_READ, count)) return undefined;
    let text = this.#halfCharacter;
    for (let index = 0; index < count[0]!; index++) text += keysOf(new DataView(records.buffer, index * RECORD.size));
    this.#halfCharacter = /[\ud800-\udbff]$/.exec(text)?.[0] ?? "";
    return text.slice(0, text.length - this.#halfCharacter.length);
  }
}
