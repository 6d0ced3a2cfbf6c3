/** A terminal writes CR LF for each LF. These undo that on bytes, whatever encoding they are in. */

export const CR = 0x0d;
const LF = 0x0a;

/** Whether some LF has no CR before it, which shows that the terminal was adding none. */
export function hasBareLineFeed(bytes: Uint8Array): boolean {
  for (let at = -1; (at = bytes.indexOf(LF, at + 1)) >= 0;) if (bytes[at - 1] !== CR) return true;
  return false;
}

/** Takes one CR from before each LF. The result is in a buffer that the next call reuses. */
export function carriageReturnRemover(): (bytes: Uint8Array) => Uint8Array {
  let result = new Uint8Array();
  return (bytes) => {
    if (result.length < bytes.length) result = new Uint8Array(bytes.length * 2);
    let length = 0;
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] !== CR || bytes[at + 1] !== LF) result[length++] = bytes[at]!;
    }
    return result.subarray(0, length);
  };
}
