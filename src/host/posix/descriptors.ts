/** Making, reading, writing and closing POSIX descriptors. Deno keeps its own to itself, and hides short writes. */

import { bindLibc, cString, lastError, lending, shouldRetry, systemError } from "../ffi.ts";
import { IS_LINUX, IS_MAC } from "../system.ts";

/** On Apple's arm64, variadic arguments go on the stack. Six more arguments fill the registers and push ours there. */
const VARIADIC_PADDING: 0n[] = IS_MAC && Deno.build.arch === "aarch64" ? [0n, 0n, 0n, 0n, 0n, 0n] : [];
const IOCTL = ["i32", "u64", ...VARIADIC_PADDING.map(() => "u64" as const)] as const;

const libc = bindLibc({
  pipe: { parameters: ["buffer"], result: "i32" },
  socketpair: { parameters: ["i32", "i32", "i32", "buffer"], result: "i32" },
  open: { parameters: ["buffer", "i32"], result: "i32" },
  dup: { parameters: ["i32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  write: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  writeInThread: { name: "write", parameters: ["i32", "buffer", "usize"], result: "isize", nonblocking: true },
  pwritev2: { parameters: ["i32", "buffer", "i32", "i64", "i32"], result: "isize" },
  openInThread: { name: "open", parameters: ["buffer", "i32"], result: "i32", nonblocking: true },
  lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
  pread: { parameters: ["i32", "buffer", "usize", "i64"], result: "isize" },
  close: { parameters: ["i32"], result: "i32" },
  fsync: { parameters: ["i32"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" },
  ioctl: { parameters: [...IOCTL, "buffer"], result: "i32" },
  ioctlByValue: { name: "ioctl", parameters: [...IOCTL, "u64"], result: "i32" },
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

const O_RDONLY = 0;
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
export function open(path: string | Uint8Array<ArrayBuffer>, flags = O_RDONLY): number {
  return libc.open(typeof path === "string" ? cString(path) : path, flags);
}

export function duplicate(fd: number): number {
  return checked(libc.dup(fd));
}

/** Returns how many bytes were read, 0 at the end, and undefined if there is nothing yet. */
export function read(fd: number, buffer: Uint8Array): number | undefined {
  const count = Number(libc.read(fd, ...withLength(buffer)));
  if (count >= 0) return count;
  if (shouldRetry()) return undefined;
  // That is how Linux says that the other side of a terminal has gone.
  const EIO = 5;
  if (lastError() === EIO) return 0;
  throw systemError();
}

function withLength(bytes: Uint8Array): [Uint8Array<ArrayBuffer>, bigint] {
  return [bytes as Uint8Array<ArrayBuffer>, BigInt(bytes.length)];
}

/** Returns how many bytes went out, which is 0 if it should be tried again. Throws as Deno would. */
export function write(fd: number, bytes: Uint8Array): number {
  const count = Number(libc.write(fd, ...withLength(bytes)));
  if (count < 0 && !shouldRetry()) throw systemError();
  return Math.max(count, 0);
}

const ioVector = new BigUint64Array(2);

/**
 * Writes what fits at once, without making the descriptor non-blocking for others who share it.
 * Returns a negative number if nothing fits, on failure, and where the system cannot do this.
 */
export function writeWithoutWaiting(fd: number, bytes: Uint8Array): number {
  const RWF_NOWAIT = 8;
  if (!IS_LINUX) return -1;
  const [buffer, length] = withLength(bytes);
  ioVector[0] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer));
  ioVector[1] = length;
  return Number(libc.pwritev2(fd, ioVector, 1, -1n, RWF_NOWAIT));
}

/** Resolves to a negative number on failure: errno stays in the other thread. */
export async function writeInThread(fd: number, bytes: Uint8Array): Promise<number> {
  return Number(await lending(bytes, () => libc.writeInThread(fd, ...withLength(bytes))));
}

/** Opens a device, or a FIFO once it has a reader. Resolves to a negative number on failure. */
export function openForWriting(path: string): Promise<number> {
  const writeOnlyCloseOnExec = 1 | (IS_LINUX ? 0x80000 : 0x1000000);
  return lending(cString(path), (name) => libc.openInThread(name, writeOnlyCloseOnExec));
}

/** Reads a file at offsets from its present position, which stays. Undefined for a pipe. A failure reads nothing. */
export function peeking(fd: number): { peek(offset: number, into: Uint8Array): number } | undefined {
  const SEEK_CUR = 1;
  const start = libc.lseek(fd, 0n, SEEK_CUR);
  if (start < 0) return undefined;
  return { peek: (offset, into) => Math.max(Number(libc.pread(fd, ...withLength(into), start + BigInt(offset))), 0) };
}

export function close(fd: number): void {
  libc.close(fd);
}

/** Returns false if the data may not be on disk. */
export function sync(fd: number): boolean {
  return libc.fsync(fd) === 0;
}

/** Lets a Linux pipe hold more, so that its two ends wake each other less often. Harmless elsewhere. */
export function enlargePipe(fd: number): void {
  const F_SETPIPE_SZ = 1031;
  if (IS_LINUX) libc.fcntl(fd, F_SETPIPE_SZ, 1 << 20);
}
