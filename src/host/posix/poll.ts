/** Waits until a POSIX descriptor can be read or written. */

import { bindLibc, lending } from "../ffi.ts";
import { IS_LINUX } from "../system.ts";

const SELECT = { parameters: ["i32", "buffer", "buffer", "buffer", "buffer"], result: "i32" } as const;
const libc = bindLibc({
  poll: { parameters: ["buffer", "u64", "i32"], result: "i32" },
  pollInThread: { name: "poll", parameters: ["buffer", "u64", "i32"], result: "i32", nonblocking: true },
  select: SELECT,
  selectInThread: { ...SELECT, name: "select", nonblocking: true },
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

/** Handing a new array to FFI costs more than the call itself, so this one is used again. */
const pollRequest = new Int32Array(2);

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
