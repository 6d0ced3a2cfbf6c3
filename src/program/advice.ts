/** What to type instead, when the name after --run is something that only a shell understands. */

const CMD_BUILTINS =
  ("assoc break call cd chdir cls color copy date del dir echo endlocal erase exit for ftype goto if md " +
    "mkdir mklink move path pause popd prompt pushd rd rem ren rename rmdir set setlocal shift start time title type ver " +
    "verify vol").split(" ");

const SH_BUILTINS = ". alias cd command eval exec exit export read set source type ulimit umask unset".split(" ");

/** What makes a line more than a list of words to a shell. */
const SHELL_SYNTAX = /[&|;<>`\n]|\$[\w({]|\s.*[*?]/;

/** PowerShell's short names for the commands that print something. */
const POWERSHELL_ALIASES =
  "cat cp diff gal gc gci gcm gi gl gm gp gps gsv gv history icm iex irm iwr ls man mv ps pwd rm sleep sls write"
    .split(" ");

/** Verbs by which a cmdlet is known even in lower case, where `apt-get` and `pkg-config` have the same shape. */
const COMMON_VERBS = /^(get|set|new|invoke|test|write|select|resolve|measure|convertto|convertfrom)-[a-z]+$/i;

/** A longer script block would bury the advice. */
const LONGEST_SHOWN_SCRIPT = 80;

/** What decides which advice fits. */
export interface Caller {
  isWindows: boolean;
  /** The PowerShell that started tee, if one is known to have. */
  powershell?: "pwsh" | "powershell";
}

/** PowerShell hands a script block to a program as UTF-16 in base64. */
function scriptBlock(encoded: string): string | undefined {
  try {
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    return new TextDecoder("utf-16le", { fatal: true }).decode(bytes).trim();
  } catch {
    return undefined;
  }
}

/** The script as one word for PowerShell, or dots where it is not sure to survive that. */
function shownScript(script: string | undefined): string {
  const isShown = script && script.length <= LONGEST_SHOWN_SCRIPT && !/["\p{Cc}\u2018-\u201e]/u.test(script);
  if (!isShown) return "'...'";
  return /^[\w\-.:\\/ ]+$/.test(script) ? script : `'${script.replaceAll("'", "''")}'`;
}

/** The line as one word for sh or for cmd. */
function shellCommand(line: string, isWindows: boolean): string {
  const isShown = line.length <= LONGEST_SHOWN_SCRIPT && !(isWindows ? /["\p{Cc}]/u : /\p{Cc}/u).test(line);
  const shown = isShown ? line : "...";
  return isWindows ? `cmd /c "${shown}"` : `sh -c '${shown.replaceAll("'", "'\\''")}'`;
}

/** Undefined if nothing is known of `name`. */
export function shellAdvice(name: string, args: readonly string[], caller: Caller): string | undefined {
  const { isWindows, powershell } = caller;
  const command = `--run ${powershell ?? (isWindows ? "powershell" : "pwsh")} -Command`;
  if (name.toLowerCase() === "-encodedcommand") {
    return `it is a PowerShell script block, so it needs: ${command} ${shownScript(scriptBlock(args[0] ?? ""))}`;
  }
  if (isWindows && CMD_BUILTINS.includes(name.toLowerCase())) {
    return `it is built into cmd, so it needs: --run cmd /c ${name}`;
  }
  const isCmdlet = /^[A-Z][A-Za-z]+-[A-Z][A-Za-z\d]+$/.test(name) || (isWindows && COMMON_VERBS.test(name));
  if (isCmdlet || (powershell && POWERSHELL_ALIASES.includes(name.toLowerCase()))) {
    return `command not found; a command of PowerShell needs: ${command} ${name}`;
  }
  const [first, ...rest] = name.trim().split(/\s+/) as [string, ...string[]];
  if (SHELL_SYNTAX.test(name) || (!isWindows && SH_BUILTINS.includes(first))) {
    if (powershell) return `command not found; it needs a shell: ${command} ${shownScript(name)}`;
    return `command not found; it needs a shell: --run ${shellCommand([name, ...args].join(" "), isWindows)}`;
  }
  if (/^[A-Za-z_]\w*=/.test(first)) {
    return isWindows
      ? "command not found; set the variable before tee starts"
      : `command not found; to set a variable, use: --run env ${[first, ...rest].join(" ")}${
        args.length ? " ..." : ""
      }`;
  }
  const isPathWithSpaces = /[\\/]/.test(first) && rest.some((word) => /^[^-/].*[\\/]/.test(word));
  if (rest.length === 0 || isPathWithSpaces) return undefined;
  return shellAdvice(first, [], caller) ??
    `command not found; each word is its own argument, as in: --run ${[first, ...rest].join(" ")}`;
}
