/**
 * Starts a program with CreateProcessW, and makes its pipes. `Deno.Command` cannot give two streams one pipe, attach a
 * pseudo-console or pass every command line as it is.
 */

import { lending } from "../ffi.ts";
import { environment } from "../system.ts";
import { closeHandles, type Handle, kernel32, wideString, windowsError } from "./kernel32.ts";

export interface WindowsCommand {
  /** The path of the executable, which for a batch file is cmd's. */
  application: string;
  /** The whole line, with the executable's path as its first word. */
  commandLine: string;
  /** Variables to add to the environment. */
  env?: Record<string, string>;
}

/** The size of a 64-bit STARTUPINFOEXW, and the offsets of its fields. */
const STARTUP = { size: 112, flags: 60, streams: 80, attributes: 104 } as const;

/** A copy that children inherit, or 0 if `handle` is none. */
function inheritableCopy(handle: Handle): Handle {
  const [THIS_PROCESS, SAME_ACCESS] = [-1n, 2];
  const copy = new BigInt64Array(1);
  if (handle > 0n) kernel32.DuplicateHandle(THIS_PROCESS, handle, THIS_PROCESS, copy, 0, 1, SAME_ACCESS);
  return copy[0]!;
}

function attributeList(pseudoConsole: Handle | undefined): Uint8Array<ArrayBuffer> {
  const PROC_THREAD_ATTRIBUTE_PSEUDOCONSOLE = 0x20016n;
  const size = new BigUint64Array(1);
  kernel32.InitializeProcThreadAttributeList(null, 1, 0, size);
  const list = new Uint8Array(new ArrayBuffer(Number(size[0])));
  const isReady = kernel32.InitializeProcThreadAttributeList(list, 1, 0, size) && (pseudoConsole === undefined ||
    kernel32.UpdateProcThreadAttribute(list, 0, PROC_THREAD_ATTRIBUTE_PSEUDOCONSOLE, pseudoConsole, 8n, null, null));
  if (!isReady) throw windowsError("the pseudo-console");
  return list;
}

function startupInfo(streams: Handle[], attributes: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  const STARTF_USESTDHANDLES = 0x100;
  const info = new DataView(new ArrayBuffer(STARTUP.size));
  info.setUint32(0, STARTUP.size, true);
  info.setUint32(STARTUP.flags, STARTF_USESTDHANDLES, true);
  streams.forEach((handle, stream) => info.setBigInt64(STARTUP.streams + 8 * stream, handle, true));
  info.setBigUint64(STARTUP.attributes, Deno.UnsafePointer.value(Deno.UnsafePointer.of(attributes)), true);
  return new Uint8Array(info.buffer);
}

function setVariables(variables: [name: string, value: string | undefined][]): void {
  for (const [name, value] of variables) {
    kernel32.SetEnvironmentVariableW(wideString(name), value === undefined ? null : wideString(value));
  }
}

/** The process ends when tee does, like any child of Deno. What it starts in turn is left alone. */
function tieToThisProcess(process: Handle): void {
  const [EXTENDED_LIMITS, KILL_ON_JOB_CLOSE, BREAKAWAY_OK, SILENT_BREAKAWAY_OK] = [9, 0x2000, 0x800, 0x1000];
  const job = kernel32.CreateJobObjectW(null, null);
  // A JOBOBJECT_EXTENDED_LIMIT_INFORMATION has 144 bytes, and its flags start at the 16th.
  const limits = new Uint32Array(36).fill(KILL_ON_JOB_CLOSE | BREAKAWAY_OK | SILENT_BREAKAWAY_OK, 4, 5);
  kernel32.SetInformationJobObject(job, EXTENDED_LIMITS, limits, limits.byteLength);
  kernel32.AssignProcessToJobObject(job, process);
}

/** `streams` become its standard input, output and error. With a pseudo-console, a stream of 0 is that console. */
export function spawn(command: WindowsCommand, streams: Handle[], pseudoConsole?: Handle): Handle {
  const EXTENDED_STARTUPINFO_PRESENT = 0x80000;
  const added = Object.entries(command.env ?? {});
  const replaced = added.map(([name]): [string, string | undefined] => [name, environment(name)]);
  const attributes = attributeList(pseudoConsole);
  const copies = streams.map(inheritableCopy);
  const information = new BigInt64Array(3);
  try {
    setVariables(added);
    const hasStarted = kernel32.CreateProcessW(
      wideString(command.application),
      wideString(command.commandLine),
      null,
      null,
      Number(copies.some(Boolean)),
      EXTENDED_STARTUPINFO_PRESENT,
      null,
      null,
      startupInfo(copies, attributes),
      information,
    );
    if (!hasStarted) throw windowsError(command.application);
  } finally {
    const thread = information[1];
    closeHandles(...copies, thread);
    setVariables(replaced);
    kernel32.DeleteProcThreadAttributeList(attributes);
  }
  tieToThisProcess(information[0]!);
  return information[0]!;
}

/** Resolves to the exit status. Windows does the waiting, since Deno has only four threads for each processor. */
export async function whenEnded(process: Handle): Promise<number> {
  const [INFINITE, WT_EXECUTEONLYONCE] = [0xffff_ffff, 8];
  const { promise: ended, resolve } = Promise.withResolvers<void>();
  const onEnd = Deno.UnsafeCallback.threadSafe({ parameters: ["pointer", "u8"], result: "void" }, () => resolve());
  const wait = new BigInt64Array(1);
  if (!kernel32.RegisterWaitForSingleObject(wait, process, onEnd.pointer, null, INFINITE, WT_EXECUTEONLYONCE)) {
    throw windowsError("the program");
  }
  await ended;
  // It is not closed, because the thread that called it may still be on its way out.
  onEnd.unref();
  const code = new Int32Array(1);
  kernel32.GetExitCodeProcess(process, code);
  return code[0]!;
}

export function terminate(process: Handle): void {
  kernel32.TerminateProcess(process, 1);
}

const PIPE_BYTES = 64 * 1024;

/** Children inherit neither end. */
export function pipe(): { readEnd: Handle; writeEnd: Handle } {
  const [readEnd, writeEnd] = [new BigInt64Array(1), new BigInt64Array(1)];
  if (!kernel32.CreatePipe(readEnd, writeEnd, null, PIPE_BYTES)) throw windowsError("a pipe");
  return { readEnd: readEnd[0]!, writeEnd: writeEnd[0]! };
}

/** Makes a read or write that waits in another thread fail. */
export function cancelTransfers(handle: Handle): void {
  kernel32.CancelIoEx(handle, null);
}

/** Resolves to how many bytes were moved, or to null if the other end of the pipe has gone. */
export async function transfer(
  call: "ReadFile" | "WriteFile",
  pipe: Handle,
  bytes: Uint8Array,
): Promise<number | null> {
  const count = new Uint32Array(1);
  const start = (): Promise<number> =>
    kernel32[call](pipe, bytes as Uint8Array<ArrayBuffer>, bytes.length, count, null);
  return await lending([bytes, count], start) ? count[0]! : null;
}
