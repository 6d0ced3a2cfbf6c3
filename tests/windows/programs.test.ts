/** What --run finds on Windows, and the command line that it gets. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { DENO, type Folder, windowsTest } from "../support/command.ts";
import { denoNamed, IS_WINE, startUnder, TEE_LINE } from "../support/windows.ts";

/** `deno run -A line.ts` prints the rest of its command line, unsplit. */
const SHOW_LINE = `
  const { symbols } = Deno.dlopen("kernel32.dll", { GetCommandLineW: { parameters: [], result: "pointer" } });
  const view = new Deno.UnsafePointerView(symbols.GetCommandLineW());
  let line = "";
  for (let unit; unit = view.getUint16(line.length * 2);) line += String.fromCharCode(unit);
  console.log(line.slice(line.indexOf("line.ts") + 8));`;

async function inCmd(folder: Folder, ...lines: string[]) {
  folder.write("typed.cmd", ...lines.map((line) => `@${line}\r\n`));
  const { stdout, stderr } = await folder.spawn(["cmd", "/d", "/c", "typed.cmd"]).finish();
  equal(stderr, "");
  return stdout.split(/\r?\n/).slice(0, -1);
}

windowsTest("from cmd, a program gets its command line as typed", async (folder) => {
  folder.write("line.ts", SHOW_LINE);
  Deno.mkdirSync(folder.path("my tools"));
  denoNamed(folder, "my tools/show.exe");
  const tail = String.raw`"text"  PROP="a b" "a&b" "" "z\\" x\"y "open`;
  const programs = [`--run "${DENO}"`, `-t "my log" --run="my tools\\show"`];
  deepStrictEqual(await inCmd(folder, ...programs.map((run) => `${TEE_LINE} ${run} run -A line.ts ${tail}`)), [
    tail,
    tail,
  ]);
});

windowsTest("from cmd, a batch file gets what it gets without tee", async (folder) => {
  folder.write("b.cmd", "@echo [%1] [%2] [%*]\r\n");
  for (const tail of ['x="a b"', '"text" a,b', '"a&b" (c)']) {
    const [direct, through] = await inCmd(folder, `call .\\b.cmd ${tail}`, `${TEE_LINE} --run .\\b.cmd ${tail}`);
    equal(through, direct);
  }
});

windowsTest("from cmd, an escaped & is not read as code on the way to a batch file", async (folder) => {
  folder.write("b.cmd", '@echo "%*"\r\n');
  deepStrictEqual(await inCmd(folder, `${TEE_LINE} --run .\\b.cmd a^&echo.x^>made`), ['"a&echo.x>made"']);
  deepStrictEqual(folder.list(), ["b.cmd", "typed.cmd"]);
});

windowsTest("from PowerShell 7, cmd, find and batch files get their quotes unescaped", async (folder) => {
  const run = async (...args: string[]) =>
    (await startUnder(folder, "pwsh", ["--run", ...args]).finish()).stdout.trim();
  Deno.mkdirSync(folder.path("my files"));
  folder.write("my files/inside");
  equal(await run("cmd", "/c", 'dir /b "my files"'), "inside");
  folder.write("b.cmd", "@echo %*\r\n");
  equal(await run(".\\b.cmd", 'x="a b"', "c d"), 'x="a b" "c d"');
  equal(await run(".\\b.cmd", "a&echo.x>made"), '"a&echo.x>made"');
  folder.write("line.ts", SHOW_LINE);
  equal(await run(denoNamed(folder, "find.exe"), "run", "-A", "line.ts", '"text"'), '"text"');
  equal(await run(DENO, "run", "-A", "line.ts", '"text"'), String.raw`"\"text\""`);
});

windowsTest("from a PowerShell that escapes nothing, the line is handed on as it is", async (folder) => {
  folder.write("b.cmd", "@echo %*\r\n");
  for (const shell of ["powershell", "pwsh"] as const) {
    const { stdout } = await startUnder(folder, shell, '--run .\\b.cmd x="a b" "text"').finish();
    equal(stdout, 'x="a b" "text"\r\n');
  }
});

windowsTest("from any other program, a batch file gets each argument whole, or is not started", async (folder) => {
  folder.write("show.ts", "console.log(JSON.stringify(Deno.args))");
  const words = [
    "a b",
    'q"x',
    "a&b",
    "^",
    "",
    "x\\",
    "y z\\",
    "!x!",
    '"&echo x>injected&"',
    "(a)|b<c>",
    ...IS_WINE ? [] : ["%PATH%", "100%"],
  ];
  for (const name of ["my show.bat", "show.cmd"]) {
    folder.write(name, `@"${DENO}" run show.ts %*\r\n`);
    deepStrictEqual(JSON.parse((await folder.tee(["--run", `.\\${name}`, ...words])).stdout), words);
  }
  for (const unsafe of ["a\nb", ...IS_WINE ? ["%PATH%"] : []]) {
    const { code, stderr } = await folder.tee(["log", "--run", ".\\show", unsafe]);
    deepStrictEqual([code, /cannot be given/.test(stderr)], [126, true]);
  }
  deepStrictEqual(folder.list(), ["my show.bat", "show.cmd", "show.ts"]);
});

windowsTest("many --pipe commands each get all of the text, and their lines as typed", async (folder) => {
  folder.write("save.ts", "await Deno.writeFile(Deno.args[0], Deno.stdin.readable)");
  const names = Array.from({ length: 10 }, (_, index) => `copy ${index}`);
  const text = "é\n".repeat(200_000);
  const pipes = names.flatMap((name) => ["--pipe", `"${DENO}" run -A save.ts "${name}"`]);
  equal((await folder.tee(["-qt", ...pipes], text)).code, 0);
  deepStrictEqual(names.filter((name) => folder.text(name) !== text), []);
});

windowsTest("a command of cmd's own says what it needs", async ({ tee }) => {
  const { code, stderr } = await tee(["--run", "dir"]);
  equal(code, 127);
  match(stderr, /cmd \/c dir/);
});

windowsTest("a command or script block of PowerShell's says what it needs", async (folder) => {
  folder.write("job.ps1");
  const block = ["-encodedCommand", btoa("g\0c\0i\0"), "-inputFormat", "xml", "-outputFormat", "text"];
  for (
    const [words, status, advice] of [
      [["Get-ChildItem"], 127, /--run pwsh -Command Get-ChildItem\n$/],
      [block, 127, /script block.*--run pwsh -Command gci\n$/],
      [[".\\job"], 126, /--run pwsh -File \.\\job\.ps1\n$/],
    ] as const
  ) {
    const { code, stderr } = await startUnder(folder, "pwsh", ["log", "--run", ...words]).finish();
    equal(code, status);
    match(stderr, advice);
  }
  deepStrictEqual(folder.list(), ["job.ps1", "pwsh.exe"]);
});

windowsTest("a program is looked for with the endings of PATHEXT, in their order", async (folder) => {
  folder.write("tool3.1", "#!/bin/sh\n");
  folder.write("tool3.1.bat", "@echo bat\r\n");
  folder.write("tool3.1.cmd", "@echo cmd\r\n");
  equal((await folder.tee(["--run", ".\\tool3.1"])).stdout, "bat\r\n");
  equal((await folder.tee(["--run", "tool3.1"], "", { PATH: folder.root, PATHEXT: ".CMD;.BAT" })).stdout, "cmd\r\n");
  match((await folder.tee(["--run", "tool3.1"])).stderr, /for the one in this folder, type \.\\tool3\.1/);
});
