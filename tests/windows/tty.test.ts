/** --tty where nobody sits at a console, as in CI. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { noise, toHex } from "../support/bytes.ts";
import { DENO, type Folder, windowsTest } from "../support/command.ts";

const PROGRAM = ["--run", DENO, "run", "-A", "--quiet", "program.ts"];

const logOf = (folder: Folder) => folder.text("log").replaceAll("\r\n", "\n");

windowsTest("no line is lost before an exit, though there are more than the console has rows", async (folder) => {
  const lines = Array.from({ length: 3000 }, (_, index) => `line ${index}\n`);
  folder.write("program.ts", `for (let line = 0; line < 3000; line++) console.log("line " + line); Deno.exit(5);`);
  equal((await folder.tee(["-q", "--tty", "--plain", "log", ...PROGRAM])).code, 5);
  equal(logOf(folder), lines.join(""));
});

windowsTest("piped input and --input reach a program on a pseudo-console unchanged", async (folder) => {
  const input = noise(300_000);
  folder.write("in", input);
  folder.write("program.ts", `await Deno.writeFile(Deno.args[0], Deno.stdin.readable);`);
  await folder.tee(["--tty", ...PROGRAM, "piped"], input);
  await folder.tee(["--tty", "--input=in", ...PROGRAM, "named"]);
  ok(["piped", "named"].every((name) => toHex(folder.read(name)) === toHex(input)));
});

windowsTest("--tty=all types piped input into the pseudo-console", async (folder) => {
  folder.write("program.ts", `Deno.writeTextFileSync("typed", Deno.stdin.isTerminal() + prompt() + prompt());`);
  equal((await folder.tee(["--tty=all", ...PROGRAM], "Łucja\nlast")).code, 0);
  equal(folder.text("typed"), "trueŁucjalast");
});

windowsTest("a program that cannot start on a pseudo-console leaves the files alone", async (folder) => {
  folder.write("kept", "old");
  folder.write("broken.exe", "no program");
  const missing = await folder.tee(["--tty", "kept", "--run", "no-such-program"]);
  const broken = await folder.tee(["--tty", "kept", "--run", ".\\broken.exe"]);
  deepStrictEqual([missing.code, broken.code, folder.text("kept")], [127, 126, "old"]);
  match(broken.stderr, /^tee: '?\.\\broken\.exe'?: [^\n%]+\n/);
});

windowsTest("a batch file runs on a pseudo-console", async (folder) => {
  folder.write("greet.cmd", "@echo hello %1\r\n@exit /b 6\r\n");
  const { code } = await folder.tee(["--tty", "--plain", "log", "--run", ".\\greet", "a b"]);
  deepStrictEqual([code, logOf(folder)], [6, 'hello "a b"\n']);
});
