import { bytes } from "./bytes.ts";

/** An output that keeps what it gets, and how it ended. */
export function collector() {
  const parts: Uint8Array[] = [];
  const state = { closed: false, aborted: undefined as unknown, bytes: () => bytes(...parts) };
  const writable = new WritableStream({
    write: (part) => void parts.push(part),
    close: () => void (state.closed = true),
    abort: (reason) => void (state.aborted = reason),
  });
  return Object.assign(state, { writable });
}
