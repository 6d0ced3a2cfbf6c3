/** The modes and the size of a POSIX terminal, and making a pseudo-terminal. */

import type { TerminalSize } from "../../text/options/resolved.ts";
import { bindLibc } from "../ffi.ts";
import { IS_MAC } from "../system.ts";
import { checked, ioctl, keptPrivate, madeNonBlocking, open, OPEN_TERMINAL } from "./descriptors.ts";

const libc = bindLibc({
  posix_openpt: { parameters: ["i32"], result: "i32" },
  grantpt: { parameters: ["i32"], result: "i32" },
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  cfmakeraw: { parameters: ["buffer"], result: "void" },
});

/** A struct termios starts with four words of flags. They have 4 bytes each in glibc and musl, and 8 on macOS. */
const WORD = IS_MAC ? 8 : 4;
const [INPUT, OUTPUT, LOCAL] = [0, WORD, 3 * WORD];
const TERMIOS_BYTES = 128;

/** The offset of each flag's word, and its bit. */
const FLAGS = {
  IUTF8: [INPUT, 0x4000],
  OPOST: [OUTPUT, 1],
  ONLCR: [OUTPUT, IS_MAC ? 2 : 4],
  ISIG: [LOCAL, IS_MAC ? 0x80 : 1],
  ICANON: [LOCAL, IS_MAC ? 0x100 : 2],
  ECHO: [LOCAL, 8],
} as const;

/** The offsets of the control characters. On Linux one more byte comes between them and the flags. */
const CONTROLS = IS_MAC
  ? { VEOF: 32, VINTR: 32 + 8, VQUIT: 32 + 9, VMIN: 32 + 16, VTIME: 32 + 17 }
  : { VINTR: 17, VQUIT: 17 + 1, VEOF: 17 + 4, VTIME: 17 + 5, VMIN: 17 + 6 };
const DISABLED_KEY = IS_MAC ? 0xff : 0;

type Flag = keyof typeof FLAGS;

/** The settings of a terminal, as `stty` shows them. A change gives a new value. */
export class Modes {
  readonly bytes: Uint8Array<ArrayBuffer>;

  constructor(bytes: ArrayLike<number>) {
    this.bytes = new Uint8Array(bytes);
  }

  /** Undefined if `fd` is no terminal, or has hung up. */
  static of(fd: number): Modes | undefined {
    const bytes = new Uint8Array(TERMIOS_BYTES);
    return libc.tcgetattr(fd, bytes) === 0 ? new Modes(bytes) : undefined;
  }

  /** Takes effect at once, and keeps what has been typed. */
  applyTo(fd: number): void {
    const TCSANOW = 0;
    libc.tcsetattr(fd, TCSANOW, this.bytes);
  }

  has(flag: Flag): boolean {
    const [offset, bit] = FLAGS[flag];
    return (new DataView(this.bytes.buffer).getUint32(offset, true) & bit) !== 0;
  }

  with(flag: Flag, isOn: boolean): Modes {
    const [offset, bit] = FLAGS[flag];
    const modes = new Modes(this.bytes);
    const view = new DataView(modes.bytes.buffer);
    view.setUint32(offset, view.getUint32(offset, true) & ~bit | (isOn ? bit : 0), true);
    return modes;
  }

  /** Whether the terminal writes CR LF for each LF. */
  get addsCarriageReturns(): boolean {
    return this.has("OPOST") && this.has("ONLCR");
  }

  /** The byte that ends the input, interrupts or quits. Undefined if no key does. */
  key(name: "VEOF" | "VINTR" | "VQUIT"): number | undefined {
    const byte = this.bytes[CONTROLS[name]];
    return byte === DISABLED_KEY ? undefined : byte;
  }

  /** Every key can be read at once, unchanged and unechoed. Output is treated as before. */
  withRawInput(): Modes {
    const raw = new Modes(this.bytes);
    libc.cfmakeraw(raw.bytes);
    raw.bytes.set(this.bytes.subarray(OUTPUT, LOCAL), OUTPUT);
    return raw;
  }

  /** A read returns at once with no bytes, which programs take for the end of the input. Nothing is echoed. */
  withoutWaiting(): Modes {
    const modes = this.with("ICANON", false).with("ECHO", false);
    modes.bytes[CONTROLS.VMIN] = modes.bytes[CONTROLS.VTIME] = 0;
    return modes;
  }

  get hasRawInput(): boolean {
    return this.withRawInput().bytes.every((byte, offset) => byte === this.bytes[offset]);
  }
}

/** Puts back the modes from before, unless somebody else has set theirs since: the shell, or another tee. */
export function restoreModes(fd: number, before: Modes): void {
  if (Modes.of(fd)?.hasRawInput) before.applyTo(fd);
}

/** Undefined if `fd` is no terminal, or one that does not know its size. */
export function sizeOf(fd: number): TerminalSize | undefined {
  const size = new Uint16Array(4);
  return ioctl(fd, "TIOCGWINSZ", size) && size[0] && size[1] ? { rows: size[0], columns: size[1] } : undefined;
}

/** If the size is new, the programs in the terminal's foreground get SIGWINCH. */
export function setSize(fd: number, { rows, columns }: TerminalSize): void {
  ioctl(fd, "TIOCSWINSZ", new Uint16Array([rows, columns, 0, 0]));
}

export interface PseudoTerminal {
  /** Never blocks. */
  master: number;
  /** Never blocks. It is for tee alone: a program opens `path` for itself. */
  slave: number;
  path: string;
}

export function openPseudoTerminal(): PseudoTerminal {
  const master = keptPrivate(checked(libc.posix_openpt(OPEN_TERMINAL)));
  checked(libc.grantpt(master));
  checked(libc.unlockpt(master));
  const path = Deno.UnsafePointerView.getCString(libc.ptsname(master)!);
  const slave = keptPrivate(checked(open(path, OPEN_TERMINAL)));
  return { master: madeNonBlocking(master), slave: madeNonBlocking(slave), path };
}
