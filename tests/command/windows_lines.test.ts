/** The rules of Windows' command lines and of its search for programs. They are plain logic, so they run anywhere. */

import { deepStrictEqual, equal, match, ok, throws } from "node:assert/strict";
import { shellAdvice } from "../../src/program/advice.ts";
import {
  getsLegacyArguments,
  legacyTail,
  quoteArgument,
  scriptLine,
  typedArguments,
} from "../../src/program/windows/command_line.ts";
import { findProgram, isProgramFile, splitList } from "../../src/program/windows/search.ts";

const { raw } = String;

/** Every string of up to `length` of these characters. */
function allStrings(characters: string, length: number): string[] {
  return length === 0
    ? [""]
    : ["", ...allStrings(characters, length - 1).flatMap((s) => [...characters].map((c) => c + s))];
}

Deno.test("a command line is split as in the examples of Microsoft's C runtime", () => {
  for (
    const [tail, args] of [
      [raw`"a b c" d e`, ["a b c", "d", "e"]],
      [raw`"ab\"c" "\\" d`, ['ab"c', "\\", "d"]],
      [raw`a\\\b d"e f"g h`, [raw`a\\\b`, "de fg", "h"]],
      [raw`a\\\"b c d`, [raw`a\"b`, "c", "d"]],
      [raw`a\\\\"b c" d e`, [raw`a\\b c`, "d", "e"]],
      [raw`a"b"" c d`, ['ab" c d']],
    ] as const
  ) equal(typedArguments(raw`"C:\my tools\"tee.exe --run x ${tail}`, args)?.tail, tail);
});

Deno.test("the tail keeps its blanks, and is not given if the line does not end in the arguments", () => {
  deepStrictEqual(typedArguments('tee --run="x"  "a"\tb ', ["a", "b"]), { tail: ' "a"\tb ', words: ['"a"', "b"] });
  equal(typedArguments("tee --run x", [])?.tail, "");
  equal(typedArguments("tee --run x a", ["b"]), undefined);
  equal(typedArguments("tee a", ["tee", "a"]), undefined);
});

Deno.test("every quoted argument is read back as itself", () => {
  for (const value of allStrings('a "\\', 6)) ok(typedArguments(`tee ${quoteArgument(value)} z`, [value, "z"]), value);
});

Deno.test("PowerShell 7 writes its old form for five programs and five kinds of script", () => {
  const legacy = [
    "CMD.EXE",
    "cscript.exe",
    "wscript.exe",
    "find.exe",
    "sqlcmd.exe",
    "a.bat",
    "a.Cmd",
    "a.js",
    "a.vbs",
    "a.wsf",
  ];
  const others = ["findstr.exe", "mycmd.exe", "a.py", "cmd.exe\\a.exe"];
  deepStrictEqual([...legacy, ...others].filter((name) => getsLegacyArguments(`C:\\x\\${name}`)), legacy);
});

Deno.test("in PowerShell's old form nothing is escaped, and only a blank outside quotes brings quotes", () => {
  for (
    const [args, tail] of [
      [['x="a b"', '"text"'], 'x="a b" "text"'],
      [["/c", raw`dir /b "C:\Program Files"`], raw`/c "dir /b "C:\Program Files""`],
      [["my dir\\", "dir\\"], '"my dir\\\\" dir\\'],
      [[raw`\"a b\"`], raw`"\"a b\""`],
      [["a", "", "b"], "a  b"],
    ] as const
  ) equal(legacyTail(args, typedArguments(`tee ${args.map(quoteArgument).join(" ")}`, args)!), tail);
});

/** What is left when cmd has read a line, or undefined if it would have found an operator there. */
function readByCmd(line: string) {
  let [result, isQuoted] = ["", false];
  for (let at = 0; at < line.length; at++) {
    if (!isQuoted && "&|<>()".includes(line[at]!)) return undefined;
    if (!isQuoted && line[at] === "^") at++;
    else if (line[at] === '"') isQuoted = !isQuoted;
    result += line[at] ?? "";
  }
  return result;
}

const SCRIPT = '"b.cmd"';
const words = allStrings('a "\\&^)', 4);

Deno.test("from cmd, a script gets the very tail that tee got", () => {
  for (const tail of words) equal(readByCmd(scriptLine("b.cmd", [], tail, "cmd")), tail ? `${SCRIPT} ${tail}` : SCRIPT);
});

Deno.test("from PowerShell, no & in an argument is code, even when the script uses %*", () => {
  for (const word of words.filter((word) => !word.includes(")"))) {
    const args = [word, "a &b"];
    const tail = legacyTail(args, typedArguments(`tee ${args.map(quoteArgument).join(" ")}`, args)!);
    ok(readByCmd(readByCmd(scriptLine("b.cmd", args, tail, "pwsh"))!), word);
  }
});

Deno.test("from another program, a script's %* is never code, and hands on the same arguments", () => {
  for (const word of words) {
    for (const args of [[word], [word, "a &b"]]) {
      for (const tail of [args.map(quoteArgument).join(" "), undefined]) {
        const handedOn = readByCmd(readByCmd(scriptLine("b.cmd", args, tail, undefined))!);
        ok(typedArguments(handedOn!, args), word);
      }
    }
  }
  throws(() => scriptLine("b.cmd", ["a\nb"], '"a\nb"', "cmd"), /line end/);
});

Deno.test("folders are searched in their order, and in each the endings in theirs", () => {
  const files = [
    "A\\x.bat",
    "B\\x.exe",
    "B\\y.bat",
    "B\\y.exe",
    "A\\t3.1",
    "A\\t3.1.bat",
    "A\\z",
    "B\\z.exe",
    "A\\s.scr",
    ".\\l.exe",
  ];
  const searchPath = {
    folders: ["A", "B\\"],
    endings: [".exe", ".bat"],
    isProgram: (path: string) => files.includes(path),
  };
  deepStrictEqual(
    ["x", "x.exe", "y", "t3.1", "z", "s.scr", "x.bat. ", "./l", "l"].map((name) => findProgram(name, searchPath)),
    ["A\\x.bat", "B\\x.exe", "B\\y.exe", "A\\t3.1.bat", "B\\z.exe", "A\\s.scr", "A\\x.bat", ".\\l.exe", undefined],
  );
  deepStrictEqual(splitList('C:\\a;;"C:\\b;c";d '), ["C:\\a", "C:\\b;c", "d"]);
});

Deno.test("an App Execution Alias is a program, and a link that leads nowhere is not", () => {
  const failing = (error: Error) => () => {
    throw error;
  };
  const alias = failing(new Error("The file cannot be accessed by the system. (os error 1920)"));
  const entry = (isDirectory: boolean) => () => ({ isFile: false, isDirectory });
  equal(isProgramFile("winget.exe", alias, entry(false)), true);
  equal(isProgramFile("folder.exe", alias, entry(true)), false);
  equal(isProgramFile("hidden.exe", alias, alias), false);
  equal(isProgramFile("link.exe", failing(new Deno.errors.NotFound()), entry(false)), false);
});

Deno.test("what only a shell understands gets the command that works", () => {
  const onWindows = (name: string, ...args: string[]) =>
    shellAdvice(name, args, { isWindows: true, powershell: "pwsh" });
  const encoded = (script: string) => btoa(script.replace(/./gs, "$&\0"));
  match(onWindows("get-childitem")!, /--run pwsh -Command get-childitem$/);
  match(onWindows("ls")!, /--run pwsh -Command ls$/);
  match(onWindows("dir /b")!, /--run cmd \/c dir$/);
  match(onWindows("-encodedCommand", encoded(" gci | ? Name -eq 'a' "))!, /-Command 'gci \| \? Name -eq ''a'''$/);
  match(onWindows("-encodedCommand", encoded("a\nb"))!, /-Command '\.\.\.'$/);
  match(onWindows("-encodedCommand", "?")!, /-Command '\.\.\.'$/);
  match(shellAdvice("Get-Date", [], { isWindows: true })!, /--run powershell -Command Get-Date$/);
  match(shellAdvice("./make  all", [], { isWindows: false })!, /as in: --run \.\/make all$/);
  match(onWindows("make | findstr x")!, /--run pwsh -Command 'make \| findstr x'$/);
  match(shellAdvice("make && make test", [], { isWindows: true })!, /--run cmd \/c "make && make test"$/);
  match(shellAdvice("echo 'a' >b", [], { isWindows: false })!, /--run sh -c 'echo '\\''a'\\'' >b'$/);
  match(shellAdvice("cd", ["src"], { isWindows: false })!, /--run sh -c 'cd src'$/);
  match(shellAdvice("A=1 make", [], { isWindows: false })!, /--run env A=1 make$/);
  for (const name of ["apt-get", "dir", "ls", "/my tools/make"]) {
    equal(shellAdvice(name, [], { isWindows: false }), undefined);
  }
});
