/** --tty on the Windows build under Wine: on a console inside tmux, and with no console at all. */

import { deepStrictEqual, match, ok } from "node:assert/strict";
import { type Folder, ROOT, test } from "../support/command.ts";
import { inTerminal, type Terminal } from "../support/terminal.ts";
import { WINE, WINE_TEE } from "../support/wine.ts";

const POLISH = { LANG: "pl_PL.UTF-8", LC_ALL: "" };
const PROGRAM = ["--run", "deno", "run", "-A", "--quiet", "program.ts"];

const tee = (folder: Folder, args: string[], input?: Uint8Array) =>
  folder.spawn([...WINE_TEE, ...args], POLISH).finish(input);
const logOf = (folder: Folder) => folder.text("log").replaceAll("\r\n", "\n");

/** Types a command in which PROGRAM runs `code`. `act` may type and look, and then the status must show. */
function consoleTest(
  name: string,
  [command, code, status]: [string, string, number],
  act: (terminal: Terminal, folder: Folder) => Promise<unknown>,
  log: RegExp,
) {
  test(name, (folder) =>
    inTerminal(folder, async (terminal) => {
      folder.write("program.ts", code);
      await terminal.enter(`trap : INT; echo earlier $((6 * 7))`);
      await terminal.enter(`${command.replace("PROGRAM", PROGRAM.join(" "))}; echo status $?`);
      await act(terminal, folder);
      ok((await terminal.shows(`status ${status}\n`)).includes("earlier 42"), "the screen was wiped");
      match(logOf(folder), log);
    }, { tee: WINE_TEE, env: POLISH }));
}

const ON_CONSOLE = "tee --tty --plain log PROGRAM";

/** Sets a text attribute through the console's own calls, as older programs do. */
const GREEN = `
  const { symbols } = Deno.dlopen("kernel32.dll", {
    GetStdHandle: { parameters: ["i32"], result: "pointer" },
    SetConsoleTextAttribute: { parameters: ["pointer", "u16"], result: "i32" },
  });
  symbols.SetConsoleTextAttribute(symbols.GetStdHandle(-11), 2);
  Deno.stdout.writeSync(new TextEncoder().encode("zielony"));
  symbols.SetConsoleTextAttribute(symbols.GetStdHandle(-11), 7);
  console.log();
  console.error("Привет");
  Deno.exit(3);`;

consoleTest("colour reaches the screen but not the plain log", [ON_CONSOLE, GREEN, 3], async (terminal) => {
  await terminal.shows("Привет");
  ok((await terminal.screen("-e")).includes("\x1b[32mzielony"));
}, /^zielony\nПривет\n$/);

/** Reads a line from the console by its name, with the echo on or off. */
const ASK = `
  const { symbols } = Deno.dlopen("kernel32.dll", {
    CreateFileA: { parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"], result: "pointer" },
    SetConsoleMode: { parameters: ["pointer", "u32"], result: "i32" },
    ReadConsoleW: { parameters: ["pointer", "buffer", "u32", "buffer", "pointer"], result: "i32" },
  });
  const keys = symbols.CreateFileA(new TextEncoder().encode("CONIN$\\0"), 0xc0000000, 3, null, 3, 0, null);
  function ask(question, echoes) {
    const [line, length] = [new Uint16Array(99), new Uint32Array(1)];
    symbols.SetConsoleMode(keys, echoes ? 7 : 3);
    console.log(question);
    symbols.ReadConsoleW(keys, line, line.length, length, null);
    return String.fromCharCode(...line.subarray(0, length[0])).trim();
  }
  console.log(ask("name?", true), "has", String(ask("password?", false).length));`;

consoleTest("keys reach the program, and a password stays off the screen", [ON_CONSOLE, ASK, 0], async (terminal) => {
  await terminal.shows("name?");
  await terminal.press("-l", "Łucjx");
  await terminal.press("BSpace", "a", "Enter");
  await terminal.shows("password?");
  await terminal.enter("hunter2");
  ok(!(await terminal.shows("Łucja has 7")).includes("hunter2"));
}, /^name\?\nŁucja\npassword\?\n+Łucja has 7\n$/);

consoleTest("with --input, the program can still ask at the console", [
  "tee --tty --input program.ts --plain log PROGRAM",
  ASK,
  0,
], async (terminal) => {
  await terminal.shows("name?");
  await terminal.enter("Ola");
  await terminal.shows("password?");
  await terminal.enter("hunter2");
}, /^name\?\nOla\npassword\?\n+Ola has 7\n$/);

const COUNTER = `
  Deno.addSignalListener("SIGINT", () => { console.log("interrupt"); setTimeout(Deno.exit, 700, 4); });
  console.log("up");
  setInterval(() => {}, 99);`;

// Wine makes a signal of it whatever the console's mode, and its console stops reading if it does come as a key.
consoleTest("Ctrl-C reaches the program once", [ON_CONSOLE, COUNTER, 4], async (terminal) => {
  await terminal.shows(/^up$/m);
  await terminal.press("C-c");
}, /^up\ninterrupt\n$/);

// Without stty, the Unix terminal would stop Wine itself.
consoleTest("Ctrl-Z is a key, as it is on any Windows console", [
  `stty -isig; ${ON_CONSOLE}`,
  `Deno.stdin.setRaw(true); console.log("up"); const key = new Uint8Array(1); Deno.stdin.readSync(key); console.log("key " + key);`,
  0,
], async (terminal) => {
  await terminal.shows(/^up$/m);
  await terminal.press("C-z");
}, /^up\nkey 26\n$/);

consoleTest(
  "a killed program's last output is kept",
  [ON_CONSOLE, `console.log("last words"); Deno.kill(Deno.pid, "SIGKILL");`, 1],
  (terminal) => terminal.shows("last words"),
  /^last words\n$/,
);

// Wine's ResizePseudoConsole is a stub, so there the program keeps the first size.
consoleTest("the console has the window's size, and outlasts a resize", [
  ON_CONSOLE,
  `const size = () => console.log(Object.values(Deno.consoleSize()).join(" by ")); size(); Deno.stdin.readSync(new Uint8Array(9)); size();`,
  0,
], async (terminal) => {
  await terminal.shows("100 by 30");
  await terminal.resize(120, 40);
  await terminal.enter("");
}, /^100 by 30\n+(120 by 40|100 by 30)\n$/);

test("with no console, --tty keeps the characters that a pipe loses, and long lines", async (folder) => {
  const echo = ["--run", "cmd", "/c", "echo", "日本", "Привет", "x".repeat(900)];
  match((await tee(folder, echo)).stdout, /^\?\? \?{6} x/);
  const { code, stdout } = await tee(folder, ["--tty", "--plain", "log", "--next", "raw", ...echo]);
  deepStrictEqual([code, stdout.trimEnd(), logOf(folder)], [
    0,
    `日本 Привет ${"x".repeat(900)}`,
    `${stdout.trimEnd()}\n`,
  ]);
  ok(!folder.text("raw").includes("\x1b[2J"));
});

test("on Windows too, --tty names the permission that it lacks", async (folder) => {
  const deno = [WINE, "deno", "run", "-A", "--deny-ffi", `Z:${ROOT}main.ts`];
  const { code, stderr } = await folder.spawn([...deno, "--tty", "log", "--run", "cmd"], POLISH).finish();
  deepStrictEqual([code, folder.list()], [126, []]);
  match(stderr, /^tee: cmd: --tty needs Deno's --allow-ffi permission/);
});

for (const options of [[], ["--tty"]]) {
  test(`killing ${["tee.exe", ...options].join(" ")} kills the program`, async (folder) => {
    // The lock is free again only once the program is gone.
    folder.write(
      "program.ts",
      `
      Deno.createSync("lock").lockSync(true);
      Deno.kill(Deno.ppid, "SIGKILL");
      setTimeout(Deno.writeTextFileSync, 30_000, "survived", "");`,
    );
    await tee(folder, [...options, ...PROGRAM]);
    const waiter = await folder.spawn([WINE, "deno", "eval", 'Deno.openSync("lock").lockSync(true)'], POLISH).finish();
    deepStrictEqual([waiter.code, folder.list()], [0, ["lock", "program.ts"]]);
  });
}
