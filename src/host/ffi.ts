/** Binds the functions of libc, and reads their errors. */

export const IS_LINUX: boolean = Deno.build.os === "linux";

/** macOS looks for a bare name in the working folder first. Linux takes the library of that name that it has loaded. */
export const LIBRARY: string = IS_LINUX ? "libc.so.6" : "/usr/lib/libSystem.B.dylib";

export const hasLibc: boolean = (IS_LINUX || Deno.build.os === "darwin") &&
  Deno.permissions.querySync({ name: "ffi" }).state === "granted";

/** Deno takes 0.2 ms to compile a fast way to call a function, and that saves 5 µs a call. */
const CALLS_BEFORE_COMPILING = 40;

function open(name: string, symbol: Deno.ForeignFunction | Deno.ForeignStatic): unknown {
  return Deno.dlopen(LIBRARY, { [name]: symbol }).symbols[name];
}

type Call = (...values: unknown[]) => unknown;

/** Calls a function through its address, until that has been done often enough to be worth compiling. */
function bind(name: string, symbol: Deno.ForeignFunction | Deno.ForeignStatic): unknown {
  if ("type" in symbol || symbol.optional) return open(name, symbol);
  const address = open(symbol.name ?? name, { type: "pointer" }) as Deno.PointerObject<Deno.ForeignFunction>;
  const pointer = new Deno.UnsafeFnPointer(address, symbol);
  let [call, count] = [pointer.call.bind(pointer) as Call, 0];
  return (...values: unknown[]) => {
    if (++count === CALLS_BEFORE_COMPILING) call = open(name, symbol) as Call;
    return call(...values);
  };
}

let errno: Deno.UnsafePointerView | undefined;

/** Each function is bound when it is first used, which needs `hasLibc`. */
export function bindLibc<const Functions extends Deno.ForeignLibraryInterface>(
  functions: Functions,
): Deno.DynamicLibrary<Functions>["symbols"] {
  const bound: Record<string, unknown> = {};
  const get = (_: unknown, name: string): unknown => {
    // Binding may change errno, so this cannot wait until a call has failed.
    errno ??= new Deno.UnsafePointerView(
      (bind(IS_LINUX ? "__errno_location" : "__error", {
        parameters: [],
        result: "pointer",
      }) as Call)() as Deno.PointerObject,
    );
    return bound[name] ??= bind(name, functions[name]!);
  };
  return new Proxy({}, { get }) as Deno.DynamicLibrary<Functions>["symbols"];
}

const libc = bindLibc({ strerror: { parameters: ["i32"], result: "pointer" } });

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
