/** Whether a PowerShell reads what tee writes. It does so only through a pipe that it has made itself. */

import { bindKernel32, STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, utf16 } from "./kernel32.ts";
import { environment, statOf } from "./system.ts";
import { machinePages, shellOf } from "./windows.ts";

const kernel32 = bindKernel32({
  GetStdHandle: { parameters: ["i32"], result: "pointer" },
  GetFileType: { parameters: ["pointer"], result: "u32" },
  GetNamedPipeServerProcessId: { parameters: ["pointer", "buffer"], result: "i32" },
  WideCharToMultiByte: {
    parameters: ["u32", "u32", "buffer", "i32", "buffer", "i32", "pointer", "buffer"],
    result: "i32",
  },
});

function isPowerShell(pid: number): boolean {
  return shellOf(pid) === "pwsh" || shellOf(pid) === "powershell";
}

/** The process that made the pipe, if that can be learnt. On Windows, a pipe without a name is a named pipe too. */
function pipeMaker(standardHandle: number): number | undefined {
  const pid = new Uint32Array(1);
  return kernel32?.GetNamedPipeServerProcessId(kernel32.GetStdHandle(standardHandle), pid) ? pid[0] : undefined;
}

/** What standard output is, if a PowerShell has started tee and has surely not made it. */
function passedOnByPowerShell(): "file" | "stream" | undefined {
  if (kernel32) {
    const FILE_TYPE_DISK = 1;
    if (!isPowerShell(Deno.ppid)) return undefined;
    if (kernel32.GetFileType(kernel32.GetStdHandle(STD_OUTPUT_HANDLE)) === FILE_TYPE_DISK) return "file";
    return (pipeMaker(STD_OUTPUT_HANDLE) ?? Deno.ppid) === Deno.ppid ? undefined : "stream";
  }
  if (Deno.build.os !== "linux") return undefined;
  const [own, parents] = [statOf("/dev/fd/1"), statOf(`/proc/${Deno.ppid}/fd/1`)];
  if (!own || own.ino !== parents?.ino || own.dev !== parents.dev) return undefined;
  // As a .NET tool, PowerShell is `dotnet pwsh.dll`. A login shell's name starts with a hyphen.
  const name = /^([^\0]*\/)?(-?pwsh(-\w+)?|dotnet\0([^\0]*\/)?pwsh\.dll)\0/;
  return name.test(Deno.readTextFileSync(`/proc/${Deno.ppid}/cmdline`)) ? own.isFile ? "file" : "stream" : undefined;
}

/** A PowerShell has started tee, and none reads its standard output, as in CI. False when in doubt. */
export function bypassesPowerShell(): boolean {
  const output = passedOnByPowerShell();
  // sshd may start a command through PowerShell, and the PowerShell that called ssh then reads the output.
  const mayBeRemote = environment("SSH_CONNECTION") && !environment("SSH_TTY") && !environment("CI");
  return output === "file" || (output === "stream" && !mayBeRemote);
}

/** Undefined if the code page lacks the character. */
function inPage(character: string, page: number): Uint8Array | undefined {
  const WC_NO_BEST_FIT_CHARS = 0x400;
  const [units, bytes, isLacking] = [utf16(character), new Uint8Array(8), new Int32Array(1)];
  const length = kernel32!
    .WideCharToMultiByte(page, WC_NO_BEST_FIT_CHARS, units, units.length, bytes, bytes.length, null, isLacking);
  return length > 0 && !isLacking[0] ? bytes.subarray(0, length) : undefined;
}

/**
 * A message in the console's code page, in which PowerShell decodes standard error when it reads that, as under `2>&1`.
 * What the page lacks is escaped. Undefined where UTF-8 is right.
 */
export function asPowerShellReadsErrors(text: string): Uint8Array | undefined {
  const reader = /\P{ASCII}/u.test(text) ? pipeMaker(STD_ERROR_HANDLE) : undefined;
  const page = reader !== undefined && isPowerShell(reader) ? machinePages()!.console : 65001;
  if (page === 65001) return undefined;
  const escaped = (character: string): Uint8Array =>
    new TextEncoder().encode(`\\u{${character.codePointAt(0)!.toString(16).toUpperCase()}}`);
  return Uint8Array.from([...text].flatMap((character) => [...inPage(character, page) ?? escaped(character)]));
}
