/** How a program, or a line for cmd, is found and started on Windows. */

import { type Command, windowsProgram, wordsOf } from "../commands.ts";
import { shellAdvice } from "./advice.ts";
import { getsLegacyArguments, legacyTail, quoteArgument, typedArguments } from "./line.ts";
import { scriptLine } from "./script.ts";
import { endingOf, findProgram, type SearchPath, systemSearchPath } from "./search.ts";
import { IS_WINDOWS, statOf } from "../system.ts";
import { ownCommandLine, parentShell } from "../windows.ts";

/** What `Deno.Command` takes. */
export interface Invocation extends Pick<Deno.CommandOptions, "args" | "env" | "windowsRawArguments"> {
  program: string;
}

/** What CreateProcessW takes. */
export interface WindowsCommand {
  /** The path of the executable, which for a batch file is cmd's. */
  application: string;
  /** The whole line, with the executable's path as its first word. */
  commandLine: string;
  /** Variables to add to the environment. */
  env?: Record<string, string>;
}

/** A Windows executable, and its command line without the first word. */
interface Launch extends Omit<WindowsCommand, "commandLine"> {
  tail: string;
  /** The executable is cmd, which takes its line as it is, not as words. */
  isCmd?: true;
}

/** cmd takes 8,191 characters, its own switches included. */
const LONGEST_CMD_LINE = 8000;

function parentPowerShell(): "pwsh" | "powershell" | undefined {
  const shell = parentShell();
  return shell === "cmd" ? undefined : shell;
}

function locate(name: string, args: readonly string[], searchPath: SearchPath): string {
  const found = findProgram(name, searchPath) ?? findProgram(name, { ...searchPath, endings: [".ps1"] });
  if (found === undefined) {
    const isLocal = findProgram(`.\\${name}`, searchPath) !== undefined;
    const message = isLocal ? `command not found; for the one in this folder, type .\\${name}` : undefined;
    const advice = shellAdvice(name, args, { isWindows: true, powershell: parentPowerShell() });
    throw new Deno.errors.NotFound(message ?? advice ?? "command not found");
  }
  if (endingOf(found) !== ".ps1") return found;
  const shell = parentPowerShell() ?? "powershell";
  throw new Error(`it is a script, so it needs: --run ${shell} -File ${quoteArgument(found)}`);
}

/** The arguments as the program at `path` would have got them without tee. Undefined where that is not known. */
function directTail(path: string, args: readonly string[]): string | undefined {
  const line = ownCommandLine();
  const typed = line === undefined ? undefined : typedArguments(line, args);
  return typed && getsLegacyArguments(path) && parentShell() === "pwsh" ? legacyTail(args, typed) : typed?.tail;
}

function scriptLaunch(path: string, args: readonly string[], tail: string | undefined): Launch {
  // Wine's cmd expands a batch file's arguments once more, and nothing escapes that.
  if (args.some((word) => word.includes("%")) && statOf(windowsProgram("wineboot.exe"))) {
    throw new Error("under Wine, a batch file cannot be given an argument with %");
  }
  // Nothing escapes `%` in cmd's own command line, but cmd does not expand what a variable has expanded to.
  const line = scriptLine(path, args, tail, parentShell()).replaceAll("%", "%TEE_PERCENT%");
  if (line.length > LONGEST_CMD_LINE) throw new Error("the arguments are too long for a batch file or script");
  // /v:off keeps cmd from expanding `!NAME!`.
  const cmdTail = `/d /e:on /v:off /s /c "${line}"`;
  return { application: windowsProgram("cmd.exe"), tail: cmdTail, env: { TEE_PERCENT: "%" }, isCmd: true };
}

function windowsLaunch(command: Command): Launch {
  const [name, ...args] = wordsOf(command);
  // With /s, cmd takes off the outer quotes and leaves the rest as it is.
  if (typeof command === "string") return { application: name, tail: `/d /s /c "${command}"`, isCmd: true };
  const searchPath = systemSearchPath();
  const path = locate(name, args, searchPath);
  const tail = directTail(path, args);
  const ending = endingOf(path);
  const isScript = [".bat", ".cmd", ...searchPath.endings].includes(ending) && ![".exe", ".com"].includes(ending);
  if (isScript) return scriptLaunch(path, args, tail);
  return { application: path, tail: tail ?? args.map(quoteArgument).join(" ") };
}

/**
 * Gives the program what it would have got if `command` had been typed in the shell that started tee.
 * Throws `Deno.errors.NotFound` if there is no such program, and other errors if it cannot be run.
 */
export function windowsCommand(command: Command): WindowsCommand {
  const { application, tail, env } = windowsLaunch(command);
  return { application, commandLine: [quoteArgument(application), tail].filter(Boolean).join(" "), env };
}

/** What `Deno.Command` can do of that, on every system. It needs no FFI permission. */
export function programInvocation(command: Command): Invocation {
  const [name, ...args] = wordsOf(command);
  if (!IS_WINDOWS) return { program: name, args };
  const { application, tail, env, isCmd } = windowsLaunch(command);
  // With raw arguments Deno does not quote the program's path either, which only cmd's is sure to survive.
  return isCmd
    ? { program: application, args: [tail], env, windowsRawArguments: true }
    : { program: application, args };
}
