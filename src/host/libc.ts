/**
 * The POSIX calls that Deno lacks and every run needs: a write that says how much it wrote, and a poll.
 * Without FFI permission tee falls back on Deno's own I/O.
 */

import { bindLibc, cString, lending, shouldRetry, systemError } from "./ffi.ts";
import { IS_LINUX } from "./system.ts";

export { hasLibc } from "./ffi.ts";

const libc = bindLibc({
  write: { parameters: ["i32", "buffer", "usize"], result: "isize" },
  writeInThread: { name: "write", parameters: ["i32", "buffer", "usize"], result: "isize", nonblocking: true },
  pwritev2: { parameters: ["i32", "buffer", "i32", "i64", "i32"], result: "isize" },
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32" },
  pollInThread: { name: "poll", parameters: ["buffer", "u64", "i32"], result: "i32", nonblocking: true },
  select: { parameters: ["i32", "buffer", "buffer", "buffer", "buffer"], result: "i32" },
  selectInThread: {
    name: "select",
    parameters: ["i32", "buffer", "buffer", "buffer", "buffer"],
    result: "i32",
    nonblocking: true,
  },
  openInThread: { name: "open", parameters: ["buffer", "i32"], result: "i32", nonblocking: true },
  lseek: { parameters: ["i32", "i64", "i32"], result: "i64" },
  pread: { parameters: ["i32", "buffer", "usize", "i64"], result: "isize" },
  close: { parameters: ["i32"], result: "i32" },
  fsync: { parameters: ["i32"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" },
});

/** Waking another thread costs more than waiting this long on the main one. */
export const BRIEFLY_MS = 2;

export const READABLE = 1;
export const WRITABLE = 4;
/** Linux reports this unasked. macOS watches a descriptor only if some event is asked for. */
export const HUNG_UP = 0x10;

/** select knows descriptors below this number only. */
const FD_SETSIZE = 1024;

type Struct = Uint8Array<ArrayBuffer> | BigInt64Array<ArrayBuffer> | null;
type Selection = [count: number, readable: Struct, writable: Struct, exceptional: null, timeout: Struct];

/** On macOS, poll fails on terminals, and never reports that a named FIFO's other end has closed. select does both. */
function needsSelect(fd: number, events: number): boolean {
  return !IS_LINUX && events !== HUNG_UP && fd < FD_SETSIZE;
}

function selection(fd: number, events: number, milliseconds: number): Selection {
  const setFor = (event: number): Struct =>
    events & event ? new Uint8Array(FD_SETSIZE / 8).fill(1 << fd % 8, fd >> 3, (fd >> 3) + 1) : null;
  const time = [Math.floor(milliseconds / 1000), Math.floor(milliseconds % 1000 * 1000)];
  const timeout = milliseconds < 0 ? null : BigInt64Array.from(time, BigInt);
  return [fd + 1, setFor(READABLE), setFor(WRITABLE), null, timeout];
}

// Handing a new array to FFI costs more than the call itself, so the frequent calls reuse theirs.
const pollRequest = new Int32Array(2);
const ioVector = new BigUint64Array(2);

/** Holds up everything else for at most `milliseconds`. Tests set `selects`, to try macOS's way on Linux. */
export function isReady(fd: number, events: number, milliseconds = 0, selects = needsSelect(fd, events)): boolean {
  if (selects) return libc.select(...selection(fd, events, milliseconds)) > 0;
  pollRequest[0] = fd;
  pollRequest[1] = events;
  return libc.poll(pollRequest, 1n, milliseconds) > 0;
}

/** Resolves to false if `milliseconds` pass first. */
export async function whenReady(
  fd: number,
  events: number,
  milliseconds = -1,
  selects = needsSelect(fd, events),
): Promise<boolean> {
  while (true) {
    const count = selects
      ? await lending(selection(fd, events, milliseconds), (request) => libc.selectInThread(...request))
      : await lending(new Int32Array([fd, events]), (request) => libc.pollInThread(request, 1n, milliseconds));
    if (count >= 0) return count > 0;
    // A signal makes either call fail. select also fails on a closed descriptor, which poll calls ready.
    if (isReady(fd, events, 0, false)) return true;
  }
}

function source(bytes: Uint8Array): [Uint8Array<ArrayBuffer>, bigint] {
  return [bytes as Uint8Array<ArrayBuffer>, BigInt(bytes.length)];
}

/** Returns how many bytes went out, which is 0 if it should be tried again. Throws as Deno would. */
export function write(fd: number, bytes: Uint8Array): number {
  const count = Number(libc.write(fd, ...source(bytes)));
  if (count < 0 && !shouldRetry()) throw systemError();
  return Math.max(count, 0);
}

/**
 * Writes what fits at once, without making the descriptor non-blocking for others who share it.
 * Returns a negative number if nothing fits, on failure, and where the system cannot do this.
 */
export function writeWithoutWaiting(fd: number, bytes: Uint8Array): number {
  const RWF_NOWAIT = 8;
  if (!IS_LINUX) return -1;
  const [buffer, length] = source(bytes);
  ioVector[0] = Deno.UnsafePointer.value(Deno.UnsafePointer.of(buffer));
  ioVector[1] = length;
  return Number(libc.pwritev2(fd, ioVector, 1, -1n, RWF_NOWAIT));
}

/** Resolves to a negative number on failure: errno stays in the other thread. */
export async function writeInThread(fd: number, bytes: Uint8Array): Promise<number> {
  return Number(await lending(bytes, () => libc.writeInThread(fd, ...source(bytes))));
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
  return { peek: (offset, into) => Math.max(Number(libc.pread(fd, ...source(into), start + BigInt(offset))), 0) };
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
