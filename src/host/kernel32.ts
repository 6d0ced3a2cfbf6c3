/** What the modules that call kernel32 have in common. */

export const STD_INPUT_HANDLE = -10;
export const STD_OUTPUT_HANDLE = -11;
export const STD_ERROR_HANDLE = -12;

export const GENERIC_READ = 0x8000_0000;
export const GENERIC_WRITE = 0x4000_0000;

/** Undefined on other systems, and without FFI permission. */
export function bindKernel32<const Functions extends Deno.ForeignLibraryInterface>(
  functions: Functions,
): Deno.DynamicLibrary<Functions>["symbols"] | undefined {
  const isAllowed = Deno.build.os === "windows" && Deno.permissions.querySync({ name: "ffi" }).state === "granted";
  return isAllowed ? Deno.dlopen("kernel32.dll", functions).symbols : undefined;
}

export function utf16(text: string): Uint16Array<ArrayBuffer> {
  return Uint16Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
}

export function textOf(units: Uint16Array): string {
  return new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units);
}

/** A handle to a file or device that exists, which keeps nobody else from using it. Undefined on failure. */
export function openHandle(path: string, access: number): Deno.PointerObject | undefined {
  const [SHARE_ALL, OPEN_EXISTING, INVALID_HANDLE_VALUE] = [7, 3, -1n];
  const handle = bindKernel32({
    CreateFileW: { parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"], result: "pointer" },
  })?.CreateFileW(utf16(`${path}\0`), access, SHARE_ALL, null, OPEN_EXISTING, 0, null);
  return handle && BigInt.asIntN(64, Deno.UnsafePointer.value(handle)) !== INVALID_HANDLE_VALUE ? handle : undefined;
}
