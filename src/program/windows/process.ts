/** Starts a process with CreateProcessW, on pipes that tee makes. */

import { closeHandles, type Handle, standardHandle } from "../../host/windows/kernel32.ts";
import { cancelTransfers, pipe, spawn, terminate, transfer, whenEnded } from "../../host/windows/spawn.ts";
import type { Sink } from "../../io/output.ts";
import { copyingSink, writeAll } from "../../io/sinks.ts";
import { PulledSource, type Puller, pullingInto } from "../../io/source.ts";
import type { Command, Process, Wiring } from "../child.ts";
import { windowsCommand } from "./command.ts";

/** Reads a pipe, and closes it when released. */
export function pipePuller(handle: Handle): Puller {
  let reading: Promise<number | null> = Promise.resolve(0);
  return {
    pull: pullingInto((buffer) => reading = transfer("ReadFile", handle, buffer)),
    release() {
      cancelTransfers(handle);
      // Closing would wait for the read.
      reading.then(() => closeHandles(handle));
    },
  };
}

export function pipeSink(handle: Handle): Sink {
  const writeSome = async (bytes: Uint8Array): Promise<number> =>
    await transfer("WriteFile", handle, bytes) ?? Promise.reject(new Deno.errors.BrokenPipe());
  return copyingSink((bytes) => writeAll(() => bytes, writeSome), () => closeHandles(handle));
}

/** Windows has no signals to send, so each of them just ends the process. */
export function controlOf(process: Handle): Pick<Process, "ended" | "kill"> {
  return { ended: whenEnded(process).then((code) => ({ code })), kill: () => terminate(process) };
}

export function startOnWindows(command: Command, wiring: Wiring): Process {
  const found = windowsCommand(command);
  const [stdin, stdout, stderr] = (["stdin", "stdout", "stderr"] as const).map((stream) =>
    wiring[stream] === "pipe" ? pipe() : undefined
  );
  const theirs = [stdin?.readEnd, stdout?.writeEnd, wiring.stderr === "merge" ? stdout?.writeEnd : stderr?.writeEnd];
  try {
    return {
      ...controlOf(spawn(found, theirs.map((handle, stream) => handle ?? standardHandle(stream)))),
      input: stdin && pipeSink(stdin.writeEnd),
      outputs: [stdout, stderr].flatMap((ends) => ends ? [new PulledSource(pipePuller(ends.readEnd))] : []),
    };
  } finally {
    closeHandles(...theirs);
  }
}
