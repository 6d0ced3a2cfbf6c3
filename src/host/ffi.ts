/** Binds the functions of system libraries, and reads the errors of libc. */

import { IS_LINUX, IS_MAC, isGranted } from "./system.ts";

/** macOS looks for a bare name in the working folder first. Linux takes the library of that name that it has loaded. */
export const LIBRARY: string = IS_LINUX ? "libc.so.6" : "/usr/lib/libSystem.B.dylib";

export const hasFfi: boolean = isGranted({ name: "ffi" });
export const hasLibc: boolean = hasFfi && (IS_LINUX || IS_MAC);

/** Deno takes 0.2 ms to compile a fast way to call a function, and that saves 5 µs a call. */
const CALLS_BEFORE_COMPILING = 40;

type Declaration = Deno.ForeignFunction | Deno.ForeignStatic;
type Call = (...values: unknown[]) => unknown;
type Symbols<Functions extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<Functions>["symbols"];

/** Calls a function through its address, until that has been done often enough to be worth compiling. */
function bindOne(library: string, name: string, symbol: Declaration): unknown {
  const open = (name: string, symbol: Declaration): unknown => Deno.dlopen(library, { [name]: symbol }).symbols[name];
  if ("type" in symbol || symbol.optional) return open(name, symbol);
  const address = open(symbol.name ?? name, { type: "pointer" }) as Deno.PointerObject<Deno.ForeignFunction>;
  const pointer = new Deno.UnsafeFnPointer(address, symbol);
  let [call, count] = [pointer.call.bind(pointer) as Call, 0];
  return (...values: unknown[]) => {
    if (++count === CALLS_BEFORE_COMPILING) call = open(name, symbol) as Call;
    return call(...values);
  };
}

/** Each function is bound when it is first used, so that a run pays only for those that it calls. */
export function bind<const Functions extends Deno.ForeignLibraryInterface>(
  library: string,
  functions: Functions,
): Symbols<Functions> {
  const bound: Record<string, unknown> = {};
  const get = (_: unknown, name: string): unknown => bound[name] ??= bindOne(library, name, functions[name]!);
  return new Proxy({}, { get }) as Symbols<Functions>;
}

/** Calling them needs `hasLibc`. */
export function bindLibc<const Functions extends Deno.ForeignLibraryInterface>(
  functions: Functions,
): Symbols<Functions> {
  return bind(LIBRARY, functions);
}

const libc = bindLibc({
  errnoAddress: { name: IS_LINUX ? "__errno_location" : "__error", parameters: [], result: "pointer" },
  strerror: { parameters: ["i32"], result: "pointer" },
});

/** Binding may change errno, so this cannot wait until a call has failed. */
const errno = hasLibc ? new Deno.UnsafePointerView(libc.errnoAddress()!) : undefined;

/** The number of the error with which the latest call failed. */
export function lastError(): number {
  return errno!.getInt32();
}

/** An error in the form that Deno gives its own. */
export function systemError(code: number = lastError()): Error {
  return new Error(`${Deno.UnsafePointerView.getCString(libc.strerror(code)!)} (os error ${code})`);
}

/** Whether the latest call failed only because it would have had to wait, or because a signal came. */
export function shouldRetry(): boolean {
  const [EINTR, EAGAIN] = [4, IS_LINUX ? 11 : 35];
  return lastError() === EINTR || lastError() === EAGAIN;
}

export function cString(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(`${text}\0`);
}

const lent = new Set<unknown>();

/** Deno 2.6 lets the collector free a buffer that a call in another thread is still using. */
export async function lending<Buffer, Result>(
  buffer: Buffer,
  call: (buffer: Buffer) => Promise<Result>,
): Promise<Result> {
  const loan = { buffer };
  lent.add(loan);
  try {
    return await call(buffer);
  } finally {
    lent.delete(loan);
  }
}
