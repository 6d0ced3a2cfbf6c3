/** How a program, or a line for cmd, is found and started on Windows. */

import { statOf } from "../../host/system.ts";
import { ownCommandLine, parentShell, powerShellOf } from "../../host/windows/machine.ts";
import type { WindowsCommand } from "../../host/windows/spawn.ts";
import { shellAdvice } from "../advice.ts";
import { type Command, windowsProgram } from "../child.ts";
import { getsLegacyArguments, legacyTail, quoteArgument, scriptLine, typedArguments } from "./command_line.ts";
import { endingOf, findProgram, type SearchPath, systemSearchPath } from "./search.ts";

interface FoundCommand extends WindowsCommand {
  /** The line without its first word, if the executable is cmd, which does not read that as words. */
  cmdTail?: string;
}

/** cmd takes 8,191 characters, its own switches included. */
const LONGEST_CMD_LINE = 8000;

function locate(name: string, args: readonly string[], searchPath: SearchPath): string {
  const found = findProgram(name, searchPath) ?? findProgram(name, { ...searchPath, endings: [".ps1"] });
  if (found === undefined) {
    const isLocal = findProgram(`.\\${name}`, searchPath) !== undefined;
    const message = isLocal ? `command not found; for the one in this folder, type .\\${name}` : undefined;
    const advice = shellAdvice(name, args, { isWindows: true, powershell: powerShellOf(Deno.ppid) });
    throw new Deno.errors.NotFound(message ?? advice ?? "command not found");
  }
  if (endingOf(found) !== ".ps1") return found;
  const shell = powerShellOf(Deno.ppid) ?? "powershell";
  throw new Error(`it is a script, so it needs: --run ${shell} -File ${quoteArgument(found)}`);
}

/** The arguments as the program at `path` would have got them without tee. Undefined where that is not known. */
function directTail(path: string, args: readonly string[]): string | undefined {
  const line = ownCommandLine();
  const typed = line === undefined ? undefined : typedArguments(line, args);
  return typed && getsLegacyArguments(path) && parentShell() === "pwsh" ? legacyTail(args, typed) : typed?.tail;
}

/** With /s, cmd takes off the outer quotes and leaves the rest as it is. */
function throughCmd(switches: string, line: string): FoundCommand {
  const [application, cmdTail] = [windowsProgram("cmd.exe"), `${switches} /s /c "${line}"`];
  return { application, commandLine: `${quoteArgument(application)} ${cmdTail}`, cmdTail };
}

function scriptCommand(path: string, args: readonly string[], tail: string | undefined): FoundCommand {
  // Wine's cmd expands a batch file's arguments once more, and nothing escapes that.
  if (args.some((word) => word.includes("%")) && statOf(windowsProgram("wineboot.exe"))) {
    throw new Error("under Wine, a batch file cannot be given an argument with %");
  }
  // Nothing escapes `%` in cmd's own command line, but cmd does not expand what a variable has expanded to.
  const line = scriptLine(path, args, tail, parentShell()).replaceAll("%", "%TEE_PERCENT%");
  if (line.length > LONGEST_CMD_LINE) throw new Error("the arguments are too long for a batch file or script");
  // /v:off keeps cmd from expanding `!NAME!`.
  return { ...throughCmd("/d /e:on /v:off", line), env: { TEE_PERCENT: "%" } };
}

/**
 * Gives the program what it would have got if `command` had been typed in the shell that started tee.
 * Throws `Deno.errors.NotFound` if there is no such program, and other errors if it cannot be run.
 */
export function windowsCommand(command: Command): FoundCommand {
  if (typeof command === "string") return throughCmd("/d", command);
  const [args, searchPath] = [command.slice(1), systemSearchPath()];
  const path = locate(command[0]!, args, searchPath);
  const [tail, ending] = [directTail(path, args), endingOf(path)];
  const isScript = [".bat", ".cmd", ...searchPath.endings].includes(ending) && ![".exe", ".com"].includes(ending);
  if (isScript) return scriptCommand(path, args, tail);
  const parts = [quoteArgument(path), tail ?? args.map(quoteArgument).join(" ")];
  return { application: path, commandLine: parts.filter(Boolean).join(" ") };
}
