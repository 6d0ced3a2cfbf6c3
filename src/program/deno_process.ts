/** Starts a process with `Deno.Command`, which needs no FFI permission. */

import { attempt, IS_WINDOWS } from "../host/system.ts";
import { copyingSink } from "../io/sinks.ts";
import { byteStreamSource } from "../io/streams.ts";
import { type Command, type Ending, type Process, type Wiring, wordsOf } from "./child.ts";
import { windowsCommand } from "./windows/command.ts";

/** Deno drops `link/..` from a path as text, where the system follows the link first. */
function withoutDotDot(path: string): string {
  const [, folder, rest] = /^(.+?)\/\.\.(\/.*)$/s.exec(path) ?? [];
  if (folder === undefined) return path;
  return withoutDotDot(Deno.realPathSync(folder).replace(/\/[^/]*$/, "") + rest);
}

/** Deno fails on a signal that it has no name for, such as a real-time one, but gives the number in its message. */
function unnamedSignal(error: unknown): Ending {
  const signal = Number(/Invalid signal: (\d+)/.exec(String(error))?.[1]);
  if (!signal) throw error;
  return { code: 128 + signal, signal };
}

function invocationOf(command: Command): [program: string, options: Deno.CommandOptions] {
  const [name, ...args] = wordsOf(command);
  if (!IS_WINDOWS) return [withoutDotDot(name), { args }];
  const { application, cmdTail, env } = windowsCommand(command);
  // With raw arguments Deno does not quote the program's path either, which only cmd's is sure to survive.
  return [application, cmdTail ? { args: [cmdTail], env, windowsRawArguments: true } : { args }];
}

/** It cannot merge the two outputs. */
export function startWithDeno(command: Command, wiring: Wiring): Process {
  const [program, options] = invocationOf(command);
  const mode = (stream: keyof Wiring): "piped" | "inherit" => wiring[stream] ? "piped" : "inherit";
  const streams = { stdin: mode("stdin"), stdout: mode("stdout"), stderr: mode("stderr") };
  const child = new Deno.Command(program, { ...options, ...streams }).spawn();
  const input = wiring.stdin && child.stdin.getWriter();
  return {
    ended: child.status.then(({ code, signal }) => ({ code, signal: signal ? code - 128 : undefined }), unnamedSignal),
    // It may just have ended.
    kill: (signal) => attempt(() => child.kill(signal)),
    input: input && copyingSink((bytes) => input.write(bytes), () => input.close().catch(() => {})),
    outputs: (["stdout", "stderr"] as const).filter((name) => wiring[name]).map((name) =>
      byteStreamSource(child[name])
    ),
  };
}
