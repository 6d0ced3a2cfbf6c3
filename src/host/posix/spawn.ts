/**
 * Starts children with posix_spawn, and waits for them. `Deno.Command` cannot give two streams one pipe or start a
 * session, resolves `..` in a path as text, and misreports death by a real-time signal. Import it only with `hasLibc`.
 */

import { close, isIgnored, lending, LIBRARY, setDefault } from "../libc.ts";
import { SIGNAL_NUMBERS } from "../signals.ts";
import { environment } from "../system.ts";
import { checked, cString, IS_MAC, open, read, systemError } from "./descriptors.ts";

const libc = Deno.dlopen(LIBRARY, {
  posix_spawnp: { parameters: ["buffer", "buffer", "buffer", "buffer", "buffer", "pointer"], result: "i32" },
  posix_spawn_file_actions_init: { parameters: ["buffer"], result: "i32" },
  posix_spawn_file_actions_destroy: { parameters: ["buffer"], result: "i32" },
  posix_spawn_file_actions_adddup2: { parameters: ["buffer", "i32", "i32"], result: "i32" },
  posix_spawn_file_actions_addtcsetpgrp_np: { parameters: ["buffer", "i32"], result: "i32", optional: true },
  posix_spawnattr_init: { parameters: ["buffer"], result: "i32" },
  posix_spawnattr_destroy: { parameters: ["buffer"], result: "i32" },
  posix_spawnattr_setflags: { parameters: ["buffer", "i16"], result: "i32" },
  posix_spawnattr_setsigdefault: { parameters: ["buffer", "buffer"], result: "i32" },
  waitpid: { parameters: ["i32", "buffer", "i32"], result: "i32", nonblocking: true },
  access: { parameters: ["buffer", "i32"], result: "i32" },
}).symbols;

const [SETPGROUP, SETSIGDEF, SETSID] = [2, 4, IS_MAC ? 0x400 : 0x80];
const [ENOENT, ENOEXEC] = [2, 8];

/** glibc since 2.35 can put a child in a terminal's foreground before it runs. */
export const CAN_START_IN_FOREGROUND: boolean = libc.posix_spawn_file_actions_addtcsetpgrp_np !== null;

export interface SpawnOptions {
  /** The descriptors that become its standard input, output and error. Undefined leaves it ours. */
  streams: (number | undefined)[];
  /** Makes it lead a new session, with no controlling terminal yet. */
  leadsSession?: boolean;
  /** Makes it lead a new process group, and where that can be done, this terminal's foreground. */
  foregroundOf?: number;
}

/** Room for a structure that only libc looks into. The largest, glibc's posix_spawnattr_t, has 336 bytes. */
function opaque(): Uint32Array<ArrayBuffer> {
  return new Uint32Array(128);
}

/** The environment as libc has it, since Deno's view of it loses whatever is not UTF-8. */
function ownEnvironment(): Deno.PointerValue {
  const variable = IS_MAC
    ? Deno.dlopen(LIBRARY, { _NSGetEnviron: { parameters: [], result: "pointer" } }).symbols._NSGetEnviron()
    : Deno.dlopen(LIBRARY, { environ: { type: "pointer" } }).symbols.environ;
  return new Deno.UnsafePointerView(variable!).getPointer();
}

/** An argv in one buffer, the pointers first, so that the strings live as long as the pointers do. */
function argumentVector(words: readonly string[]): Uint8Array<ArrayBuffer> {
  const strings = words.map(cString);
  let offset = 8 * (words.length + 1);
  const vector = new Uint8Array(new ArrayBuffer(strings.reduce((size, { length }) => size + length, offset)));
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(vector));
  strings.forEach((string, index) => {
    new DataView(vector.buffer).setBigUint64(8 * index, address + BigInt(offset), true);
    vector.set(string, offset);
    offset += string.length;
  });
  return vector;
}

/** Returns the child's id, or the number of the error. */
function trySpawn(words: readonly string[], options: SpawnOptions): { pid: number; error: number } {
  const { streams, leadsSession, foregroundOf } = options;
  const [actions, attributes, defaults, pid] = [opaque(), opaque(), opaque(), new Int32Array(1)];
  libc.posix_spawn_file_actions_init(actions);
  libc.posix_spawnattr_init(attributes);
  if (foregroundOf !== undefined) libc.posix_spawn_file_actions_addtcsetpgrp_np?.(actions, foregroundOf);
  streams.forEach((fd, stream) => fd === undefined || libc.posix_spawn_file_actions_adddup2(actions, fd, stream));
  // Deno ignores SIGPIPE, which a child would inherit. A sigset_t starts with one bit for each signal.
  defaults[0] = 1 << (SIGNAL_NUMBERS.SIGPIPE - 1);
  libc.posix_spawnattr_setsigdefault(attributes, defaults);
  const flags = SETSIGDEF | (leadsSession ? SETSID : 0) | (foregroundOf === undefined ? 0 : SETPGROUP);
  libc.posix_spawnattr_setflags(attributes, flags);
  const error = libc.posix_spawnp(
    pid,
    cString(words[0]!),
    actions,
    attributes,
    argumentVector(words),
    ownEnvironment(),
  );
  libc.posix_spawn_file_actions_destroy(actions);
  libc.posix_spawnattr_destroy(attributes);
  return { pid: pid[0]!, error };
}

/** The path of a program that the system would not run, if it is text. Shells take that for a script without `#!`. */
function bareScript(name: string): string | undefined {
  const [O_RDONLY, X_OK] = [0, 1];
  const folders = environment("PATH")?.split(":") ?? [];
  const paths = name.includes("/") ? [name] : folders.map((folder) => `${folder || "."}/${name}`);
  const path = paths.find((path) => libc.access(cString(path), X_OK) === 0);
  if (path === undefined) return undefined;
  const [fd, start] = [checked(open(path, O_RDONLY)), new Uint8Array(80)];
  const firstLine = String.fromCharCode(...start.subarray(0, read(fd, start))).split("\n")[0]!;
  close(fd);
  return firstLine.includes("\0") ? undefined : path;
}

/** Looks along PATH, and returns the child's id. Throws `Deno.errors.NotFound` if there is no such program. */
export function spawn(words: readonly string[], options: SpawnOptions): number {
  // While SIGCHLD is ignored, the system throws away the status of children.
  if (isIgnored(SIGNAL_NUMBERS.SIGCHLD)) setDefault(SIGNAL_NUMBERS.SIGCHLD);
  const { pid, error } = trySpawn(words, options);
  if (error === 0) return pid;
  const script = error === ENOEXEC ? bareScript(words[0]!) : undefined;
  if (script !== undefined) return spawn(["/bin/sh", "--", script, ...words.slice(1)], options);
  throw error === ENOENT ? new Deno.errors.NotFound() : systemError(error);
}

/** How a child ended. */
export interface Ending {
  /** The status as a shell gives it: 128+N after signal N. */
  code: number;
  signal?: number;
}

const awaited = new Map<number, { onEnd(ending: Ending): void; onStop?(): void }>();

/** One thread waits for all children, since Deno has few. It also clears away the orphans that process 1 inherits. */
async function reap(): Promise<void> {
  const [ANY_CHILD, WUNTRACED, STOPPED] = [-1, 2, 0x7f];
  const status = new Int32Array(1);
  while (awaited.size > 0) {
    const pid = await lending(status, () => libc.waitpid(ANY_CHILD, status, WUNTRACED));
    const [child, signal] = [awaited.get(pid), status[0]! & 0x7f];
    if (signal === STOPPED) child?.onStop?.();
    else if (awaited.delete(pid)) child!.onEnd(signal ? { code: 128 + signal, signal } : { code: status[0]! >> 8 });
  }
}

/** Call it straight after `spawn`, before anything is awaited. */
export function whenEnded(pid: number, onStop?: () => void): Promise<Ending> {
  return new Promise((onEnd) => {
    if (awaited.set(pid, { onEnd, onStop }).size === 1) reap();
  });
}
