/** Standard input and files as sources. */

import { hasLibc } from "../host/libc.ts";
import { IS_WINDOWS, isBrokenPipe } from "../host/system.ts";
import { PolledSource } from "./polled_source.ts";
import { alternatingBuffers, PulledSource, type Source } from "./source.ts";

class PolledStdin extends PolledSource {
  protected fill(buffer: Uint8Array): number {
    return Deno.stdin.readSync(buffer) ?? 0;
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

const windowsConsole = IS_WINDOWS && Deno.stdin.isTerminal() ? await import("../host/windows/console.ts") : undefined;

export function stdinSource(): Source {
  if (hasLibc) return new PolledStdin(0);
  const readConsole = windowsConsole?.consoleReader();
  return readConsole ? keyboardSource(readConsole) : fileSource(Deno.stdin, false);
}
