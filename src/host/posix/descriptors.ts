/** Making, reading and closing POSIX descriptors. */

import { bindLibc, cString, lastError, shouldRetry, systemError } from "../ffi.ts";
import { IS_MAC } from "../system.ts";

/** On Apple's arm64, variadic arguments go on the stack. Six more arguments fill the registers and push ours there. */
const VARIADIC_PADDING: 0n[] = IS_MAC && Deno.build.arch === "aarch64" ? [0n, 0n, 0n, 0n, 0n, 0n] : [];

const libc = bindLibc({
  pipe: { parameters: ["buffer"], result: "i32" },
  socketpair: { parameters: ["i32", "i32", "i32", "buffer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  dup: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  ioctl: { parameters: ["i32", "u64", ...VARIADIC_PADDING.map(() => "u64" as const), "buffer"], result: "i32" },
  ioctlByValue: {
    name: "ioctl",
    parameters: ["i32", "u64", ...VARIADIC_PADDING.map(() => "u64" as const), "u64"],
    result: "i32",
  },
});

/** The requests of ioctl, from <asm-generic/ioctls.h> and from macOS's <sys/filio.h> and <sys/ttycom.h>. */
const REQUESTS = {
  FIOCLEX: IS_MAC ? 0x20006601n : 0x5451n,
  FIONBIO: IS_MAC ? 0x8004667en : 0x5421n,
  TIOCSCTTY: IS_MAC ? 0x20007461n : 0x540en,
  TIOCGWINSZ: IS_MAC ? 0x40087468n : 0x5413n,
  TIOCSWINSZ: IS_MAC ? 0x80087467n : 0x5414n,
  TIOCSIG: IS_MAC ? 0x2000745fn : 0x40045436n,
} as const;

/** Read and write, and never make it the controlling terminal by accident. */
export const OPEN_TERMINAL: number = 2 | (IS_MAC ? 0x20000 : 0x100);

/** Throws if the result of a call says that it failed. */
export function checked(result: number): number {
  if (result < 0) throw systemError();
  return result;
}

/** Returns whether it worked. */
export function ioctl(fd: number, request: keyof typeof REQUESTS, argument: ArrayBufferView | number = 0): boolean {
  // The number of parameters depends on the processor, which TypeScript cannot follow.
  const call = (typeof argument === "number" ? libc.ioctlByValue : libc.ioctl) as (...values: unknown[]) => number;
  const last = typeof argument === "number" ? BigInt(argument) : argument;
  return call(fd, REQUESTS[request], ...VARIADIC_PADDING, last) === 0;
}

/** Keeps children from inheriting the descriptor, and returns it. */
export function keptPrivate(fd: number): number {
  ioctl(fd, "FIOCLEX");
  return fd;
}

/** Makes reads and writes return at once, for everyone who shares this opening of the file. */
export function madeNonBlocking(fd: number): number {
  ioctl(fd, "FIONBIO", new Int32Array([1]));
  return fd;
}

/** Children inherit neither end, unless they are given it as a standard stream. */
export function pipe(): { readEnd: number; writeEnd: number } {
  const ends = new Int32Array(2);
  checked(libc.pipe(ends));
  return { readEnd: keptPrivate(ends[0]!), writeEnd: keptPrivate(ends[1]!) };
}

/** A two-way connection. Children inherit `theirs` until it is closed. */
export function socketPair(): { ours: number; theirs: number } {
  const [AF_UNIX, SOCK_STREAM] = [1, 1];
  const ends = new Int32Array(2);
  checked(libc.socketpair(AF_UNIX, SOCK_STREAM, 0, ends));
  return { ours: keptPrivate(ends[0]!), theirs: ends[1]! };
}

/** Returns a negative number on failure. */
export function open(path: string | Uint8Array<ArrayBuffer>, flags: number): number {
  return libc.open(typeof path === "string" ? cString(path) : path, flags);
}

export function duplicate(fd: number): number {
  return checked(libc.dup(fd));
}

/** Returns how many bytes were read, 0 at the end, and undefined if there is nothing yet. */
export function read(fd: number, buffer: Uint8Array): number | undefined {
  const count = Number(libc.read(fd, buffer as Uint8Array<ArrayBuffer>, BigInt(buffer.length)));
  if (count >= 0) return count;
  if (shouldRetry()) return undefined;
  // That is how Linux says that the other side of a terminal has gone.
  const EIO = 5;
  if (lastError() === EIO) return 0;
  throw systemError();
}
