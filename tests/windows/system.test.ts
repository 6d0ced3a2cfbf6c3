/** Runs on Windows, and under Wine by way of tests/wine. */

import { deepStrictEqual, equal } from "node:assert/strict";
import { noise, toHex, utf16le } from "../support/bytes.ts";
import { DENO, TEE, windowsTest } from "../support/command.ts";
import { TEE_LINE } from "../support/windows.ts";

windowsTest("cmd /u comes out as UTF-8, through a pipe and through --run", async (folder) => {
  folder.write("pipe.cmd", `@cmd /u /c echo %WORD%| ${TEE_LINE} -t piped.txt\r\n`);
  await folder.spawn(["cmd", "/c", "pipe.cmd"], { WORD: "Größe" }).finish();
  await folder.tee(["-t", "run.txt", "--run", "cmd", "/u", "/c", "echo", "żółć"]);
  deepStrictEqual([folder.text("piped.txt"), folder.text("run.txt")], ["Größe\r\n", "żółć\r\n"]);
});

windowsTest("NUL, names that are not ASCII, and long and UNC paths take bytes unchanged", async (folder) => {
  const input = noise(300_000);
  const long = `\\\\?\\${Deno.realPathSync(folder.root)}\\long.bin`;
  // scripts/setup/wine.sh makes this share too.
  const unc = `\\\\localhost\\${Deno.realPathSync(folder.root).replace(":", "$")}\\unc.bin`;
  const { code, stderr, raw } = await folder.tee([
    "NUL",
    "日本語 ż.bin",
    long,
    unc,
    "--next",
    "-a",
    "--mkdir",
    "nul",
    "a\\b\\new.bin",
  ], input);
  deepStrictEqual([code, stderr], [0, ""]);
  const copies = [raw, ...["日本語 ż.bin", "long.bin", "a/b/new.bin", "unc.bin"].map(folder.read)];
  for (const copy of copies) equal(toHex(copy), toHex(input));
});

windowsTest("a named pipe is an output", async (folder) => {
  const kernel32 = Deno.dlopen("kernel32.dll", {
    CreateNamedPipeW: {
      parameters: ["buffer", "u32", "u32", "u32", "u32", "u32", "u32", "pointer"],
      result: "pointer",
    },
    ReadFile: { parameters: ["pointer", "buffer", "u32", "buffer", "pointer"], result: "i32" },
  });
  for (const options of ["-t", "-at"]) {
    const name = `\\\\.\\pipe\\tee-test-${Deno.pid}${options}`;
    const pipe = kernel32.symbols.CreateNamedPipeW(utf16le(`${name}\0`), 1, 0, 1, 4096, 4096, 0, null);
    equal((await folder.tee([options, name], utf16le("é\n"))).stderr, "");
    const [received, length] = [new Uint8Array(16), new Uint32Array(1)];
    kernel32.symbols.ReadFile(pipe, received, received.length, length, null);
    equal(toHex(received.subarray(0, length[0])), "c3a90a");
  }
  kernel32.close();
});

windowsTest("a reader that leaves is a broken pipe", async (folder) => {
  folder.write("in", noise(3_000_000));
  for (const [options, status] of [[[], 141], [["-p"], 0]] as const) {
    const child = new Deno.Command(TEE[0]!, {
      args: [...TEE.slice(1), ...options, "--input=in", "out"],
      cwd: folder.root,
      stdout: "piped",
    }).spawn();
    await child.stdout.cancel();
    equal((await child.status).code, status);
  }
  equal(folder.read("out").length, 3e6);
});

windowsTest("--pipe runs through cmd, with raw bytes and its status", async (folder) => {
  const input = noise(500_000);
  folder.write("copy.ts", "await Deno.stdin.readable.pipeTo(Deno.stdout.writable); Deno.exit(5)");
  const { code } = await folder.tee(["-q", "--pipe", `"${DENO}" run copy.ts > "my copy"`], input);
  deepStrictEqual([code, toHex(folder.read("my copy"))], [5, toHex(input)]);
});

windowsTest("standard output that continues a file gets no second BOM", async (folder) => {
  const line = `@${TEE_LINE} --to=utf-16 --input=in >> out\r\n`;
  folder.write("in", "a");
  folder.write("twice.cmd", line, line);
  await folder.spawn(["cmd", "/c", "twice.cmd"]).finish();
  equal(toHex(folder.read("out")), "fffe61006100");
});
