/**
 * Starts children with posix_spawn, and waits for them. `Deno.Command` cannot give two streams one pipe or start a
 * session, resolves `..` in a path as text, and misreports death by a real-time signal.
 */

import { bindLibc, cString, lending, systemError } from "../ffi.ts";
import { isIgnored, setAction, SIGNAL_NUMBERS } from "../signals.ts";
import { IS_MAC } from "../system.ts";
import { checked, close, open, read } from "./descriptors.ts";

const libc = bindLibc({
  posix_spawn: { parameters: ["buffer", "buffer", "buffer", "buffer", "buffer", "pointer"], result: "i32" },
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
  getenv: { parameters: ["buffer"], result: "pointer" },
  environ: { type: "pointer" },
  _NSGetEnviron: { parameters: [], result: "pointer" },
});

const [SETPGROUP, SETSIGDEF, SETSID] = [2, 4, IS_MAC ? 0x400 : 0x80];
const [ENOENT, ENOEXEC, EACCES] = [2, 8, 13];

/** A path or an argument as libc takes it. Deno's strings lose whatever is not UTF-8. */
type CString = Uint8Array<ArrayBuffer>;

/** glibc since 2.35 can put a child in a terminal's foreground before it runs. */
export function canStartInForeground(): boolean {
  return libc.posix_spawn_file_actions_addtcsetpgrp_np !== null;
}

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

/** An argv in one buffer, the pointers first, so that the strings live as long as the pointers do. */
function argumentVector(strings: CString[]): Uint8Array<ArrayBuffer> {
  let offset = 8 * (strings.length + 1);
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
function trySpawn(path: CString, words: CString[], options: SpawnOptions): { pid: number; error: number } {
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
  const environment = new Deno.UnsafePointerView((IS_MAC ? libc._NSGetEnviron() : libc.environ)!).getPointer();
  const error = libc.posix_spawn(pid, path, actions, attributes, argumentVector(words), environment);
  libc.posix_spawn_file_actions_destroy(actions);
  libc.posix_spawnattr_destroy(attributes);
  return { pid: pid[0]!, error };
}

/** The files along PATH that `name` may mean. Apple's posix_spawnp would hand even a binary file to sh. */
function* candidates(name: string): Generator<CString> {
  if (name.includes("/") || name === "") return yield cString(name);
  const variable = libc.getenv(cString("PATH"));
  const view = variable && new Deno.UnsafePointerView(variable);
  let folders = view ? "" : "/usr/bin:/bin";
  while (view?.getUint8(folders.length)) folders += String.fromCharCode(view.getUint8(folders.length));
  for (const folder of folders.split(":")) {
    const path = Uint8Array.of(...Array.from(folder || ".", (byte) => byte.charCodeAt(0)), ...cString(`/${name}`));
    const F_OK = 0;
    if (libc.access(path, F_OK) === 0) yield path;
  }
}

/** Shells take a text file that the system will not run for a script without `#!`. */
function isText(path: CString): boolean {
  const [fd, start] = [checked(open(path)), new Uint8Array(80)];
  const firstLine = String.fromCharCode(...start.subarray(0, read(fd, start))).split("\n")[0]!;
  close(fd);
  return !firstLine.includes("\0");
}

/** Looks along PATH, and returns the child's id. Throws `Deno.errors.NotFound` if there is no such program. */
export function spawn([name, ...rest]: readonly string[], options: SpawnOptions): number {
  // While SIGCHLD is ignored, the system throws away the status of children.
  if (isIgnored("SIGCHLD")) setAction("SIGCHLD", "default");
  const [args, sh] = [rest.map(cString), cString("/bin/sh")];
  let failure = ENOENT;
  for (const path of candidates(name!)) {
    let { pid, error } = trySpawn(path, [cString(name!), ...args], options);
    if (error === ENOEXEC && isText(path)) ({ pid, error } = trySpawn(sh, [sh, cString("--"), path, ...args], options));
    if (error === 0) return pid;
    if (error !== ENOENT) failure = error;
    if (error !== ENOENT && error !== EACCES) break;
  }
  throw failure === ENOENT ? new Deno.errors.NotFound("command not found") : systemError(failure);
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
