/** Whether a PowerShell reads what tee writes. It does so only through a pipe that it has made itself. */

import { environment, IS_LINUX, statOf } from "./system.ts";
import { FILE_TYPE_DISK, hasKernel32, kernel32, standardHandle, utf16 } from "./windows/kernel32.ts";
import { machinePages, powerShellOf } from "./windows/machine.ts";

/** The process that made the pipe, if that can be learnt. On Windows, a pipe without a name is a named pipe too. */
function pipeMaker(stream: 1 | 2): number | undefined {
  const pid = new Uint32Array(1);
  return hasKernel32 && kernel32.GetNamedPipeServerProcessId(standardHandle(stream), pid) ? pid[0] : undefined;
}

/** What standard output is, if a PowerShell has started tee and has surely not made it. */
function passedOnByPowerShell(): "file" | "stream" | undefined {
  if (hasKernel32) {
    if (!powerShellOf(Deno.ppid)) return undefined;
    if (kernel32.GetFileType(standardHandle(1)) === FILE_TYPE_DISK) return "file";
    return (pipeMaker(1) ?? Deno.ppid) === Deno.ppid ? undefined : "stream";
  }
  if (!IS_LINUX) return undefined;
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
  const length = kernel32
    .WideCharToMultiByte(page, WC_NO_BEST_FIT_CHARS, units, units.length, bytes, bytes.length, null, isLacking);
  return length > 0 && !isLacking[0] ? bytes.subarray(0, length) : undefined;
}

/**
 * A message in the console's code page, in which PowerShell decodes standard error when it reads that, as under `2>&1`.
 * What the page lacks is escaped. Undefined where UTF-8 is right.
 */
export function asPowerShellReadsErrors(text: string): Uint8Array | undefined {
  const reader = /\P{ASCII}/u.test(text) ? pipeMaker(2) : undefined;
  const page = reader !== undefined && powerShellOf(reader) ? machinePages()!.console : 65001;
  if (page === 65001) return undefined;
  const escaped = (character: string): Uint8Array =>
    new TextEncoder().encode(`\\u{${character.codePointAt(0)!.toString(16).toUpperCase()}}`);
  return Uint8Array.from([...text].flatMap((character) => [...inPage(character, page) ?? escaped(character)]));
}
