/** Standard input and files as sources. */

import { BRIEFLY_MS, enlargePipe, hasLibc, isReady, READABLE, whenReady } from "../host/libc.ts";
import { IS_WINDOWS, isBrokenPipe } from "../host/system.ts";
import { alternatingBuffers, type Arrival, PulledSource, Source } from "./source.ts";

/** Signals are heard only when the event loop turns, so one read in this many goes through it. */
const READS_PER_TURN = 64;
/** After this many bytes the input counts as a bulk stream. */
const BULK_BYTES = 1 << 20;

/** Reads only what is there already. That never blocks or spins, and loses nothing when stopped. */
class PolledStdin extends Source {
  readonly #nextBuffer = alternatingBuffers();
  #reads = 0;
  #bytesUntilBulk = BULK_BYTES;

  protected async next(patience: number | undefined, room: () => Uint8Array = this.#nextBuffer): Promise<Arrival> {
    if (++this.#reads % READS_PER_TURN === 0 || !isReady(0, READABLE, BRIEFLY_MS)) {
      if (!await whenReady(0, READABLE, patience)) return "pause";
      if (this.isStopped) return "end";
    }
    const buffer = room();
    const length = Deno.stdin.readSync(buffer);
    if (length === null) return "end";
    if (this.#bytesUntilBulk > 0 && (this.#bytesUntilBulk -= length) <= 0) enlargePipe(0);
    return buffer.subarray(0, length);
  }
}

export function fileSource(file: Pick<Deno.FsFile, "read">, isRegular: boolean): Source {
  const nextBuffer = alternatingBuffers();
  const pull = async (): Promise<Uint8Array | null> => {
    const buffer = nextBuffer();
    const length = await file.read(buffer).catch((error) => isBrokenPipe(error) ? null : Promise.reject(error));
    return length === null ? null : buffer.subarray(0, length);
  };
  return new PulledSource({ pull, neverPauses: isRegular });
}

/**
 * What is typed at a Windows console. `read` gives no bytes when Ctrl-C has cut it short, and that is not the end:
 * the signal decides. A line that starts with Ctrl-Z is.
 */
export function keyboardSource(read: () => Promise<Uint8Array>): Source {
  const CTRL_Z = 0x1a;
  const pull = async (): Promise<Uint8Array | null> => {
    let typed = await read();
    while (typed.length === 0) typed = await read();
    return typed[0] === CTRL_Z ? null : typed;
  };
  return new PulledSource({ pull });
}

const windowsConsole = IS_WINDOWS && Deno.stdin.isTerminal() ? await import("../host/windows_console.ts") : undefined;

export function stdinSource(): Source {
  if (hasLibc) return new PolledStdin();
  const readConsole = windowsConsole?.consoleReader();
  return readConsole ? keyboardSource(readConsole) : fileSource(Deno.stdin, false);
}
