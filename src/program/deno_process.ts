/** Starts a process with `Deno.Command`, which needs no FFI permission. */

import type { Command } from "../host/commands.ts";
import { programInvocation } from "../host/commands/windows.ts";
import { IS_WINDOWS } from "../host/system.ts";
import { byteStreamSource } from "../io/streams.ts";
import { copyingSink, type Ending, type Process, type Wiring } from "./child.ts";

/** Deno drops `link/..` from a path as text, where the system follows the link first. */
function withoutDotDot(path: string): string {
  const [, folder, rest] = /^(.+?)\/\.\.(\/.*)$/s.exec(path) ?? [];
  if (IS_WINDOWS || folder === undefined) return path;
  return withoutDotDot(Deno.realPathSync(folder).replace(/\/[^/]*$/, "") + rest);
}

/** Deno fails on a signal that it has no name for, such as a real-time one, but gives the number in its message. */
function unnamedSignal(error: unknown): Ending {
  const signal = Number(/Invalid signal: (\d+)/.exec(String(error))?.[1]);
  if (!signal) throw error;
  return { code: 128 + signal, signal };
}

/** It cannot merge the two outputs. */
export function startWithDeno(command: Command, wiring: Wiring): Process {
  const { program, ...options } = programInvocation(command);
  const mode = (stream: keyof Wiring): "piped" | "inherit" => wiring[stream] ? "piped" : "inherit";
  const streams = { stdin: mode("stdin"), stdout: mode("stdout"), stderr: mode("stderr") };
  const child = new Deno.Command(withoutDotDot(program), { ...options, ...streams }).spawn();
  const input = wiring.stdin && child.stdin.getWriter();
  return {
    ended: child.status.then(({ code, signal }) => ({ code, signal: signal ? code - 128 : undefined }), unnamedSignal),
    kill(signal) {
      try {
        child.kill(signal);
      } catch {
        // It has just ended.
      }
    },
    input: input && copyingSink((bytes) => input.write(bytes), () => input.close().catch(() => {})),
    outputs: (["stdout", "stderr"] as const).filter((name) => wiring[name]).map((name) =>
      byteStreamSource(child[name])
    ),
  };
}
