/** Standard input and files as sources. */

import { hasLibc } from "../host/ffi.ts";
import { peeking } from "../host/posix/descriptors.ts";
import { IS_WINDOWS, isBrokenPipe } from "../host/system.ts";
import type { SavedInput } from "../text/options/resolved.ts";
import { DescriptorSource } from "./descriptor_source.ts";
import { PulledSource, pullingInto, type Source } from "./source.ts";

class StandardInput extends DescriptorSource {
  override saved = Deno.stdin.isTerminal() ? undefined : peeking(0);

  /** A terminal that fails is an error here, and not the end of a program. */
  protected override fill(buffer: Uint8Array): number {
    return Deno.stdin.readSync(buffer) ?? 0;
  }
}

/** Reads ahead through a handle of its own. That is only for evidence, so a failure reads nothing. */
function savedFile(path: string): SavedInput {
  let file: Deno.FsFile | undefined;
  return {
    peek(offset, into) {
      try {
        (file ??= Deno.openSync(path)).seekSync(offset, Deno.SeekMode.Start);
        return file.readSync(into) ?? 0;
      } catch {
        return 0;
      }
    },
  };
}

/** `path` is given for a regular file. */
export function fileSource(file: Pick<Deno.FsFile, "read">, path?: string): Source {
  const pull = pullingInto((buffer) =>
    file.read(buffer).catch((error) => isBrokenPipe(error) ? null : Promise.reject(error))
  );
  const source = new PulledSource({ pull, neverPauses: path !== undefined });
  return Object.assign(source, { saved: path === undefined ? undefined : savedFile(path) });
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
const stdinPath = IS_WINDOWS ? (await import("../host/windows/files.ts")).pathOfStandardHandle(0) : undefined;

export function stdinSource(): Source {
  if (hasLibc) return new StandardInput(0);
  const readConsole = windowsConsole?.consoleReader();
  return readConsole ? keyboardSource(readConsole) : fileSource(Deno.stdin, stdinPath);
}
