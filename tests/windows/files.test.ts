/** --in-place, --check, the guards and the hints, where Windows differs. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { GENERIC_READ, utf16 } from "../../src/host/windows/kernel32.ts";
import { text, toHex } from "../support/bytes.ts";
import { type Folder, until, windowsTest } from "../support/command.ts";
import { caughtWriting, SLOWLY, snapshot, TEXT, WIDE } from "../support/files.ts";
import { startUnder, TEE_LINE } from "../support/windows.ts";

/** Runs a line as cmd reads it. */
async function cmd(folder: Folder, line: string) {
  const args = ["/d", "/s", "/c", `"${line.replace("tee.exe", TEE_LINE)}"`];
  const { code, stdout, stderr } = await new Deno.Command("cmd", { args, cwd: folder.root, windowsRawArguments: true })
    .output();
  return { code, stdout: text(stdout), stderr: text(stderr) };
}

const FUNCTIONS = {
  CreateFileW: { parameters: ["buffer", "u32", "u32", "pointer", "u32", "u32", "pointer"], result: "isize" },
  CloseHandle: { parameters: ["isize"], result: "i32" },
  GetFileAttributesW: { parameters: ["buffer"], result: "u32" },
  SetFileAttributesW: { parameters: ["buffer", "u32"], result: "i32" },
} as const;

const wide = (path: string) => utf16(`${path}\0`);

async function withKernel32(body: (kernel32: Deno.DynamicLibrary<typeof FUNCTIONS>["symbols"]) => Promise<void>) {
  const library = Deno.dlopen("kernel32.dll", FUNCTIONS);
  await body(library.symbols).finally(() => library.close());
}

/** Holds the file as a scanner does: others may read it, but not write or delete it. */
function whileHeld(path: string, body: () => Promise<unknown>) {
  const [FILE_SHARE_READ, OPEN_EXISTING] = [1, 3];
  return withKernel32(async ({ CreateFileW, CloseHandle }) => {
    const handle = CreateFileW(wide(path), GENERIC_READ, FILE_SHARE_READ, null, OPEN_EXISTING, 0, null);
    ok(handle > 0);
    await body().finally(() => CloseHandle(handle));
  });
}

windowsTest("wildcards are expanded for --check and --in-place, in any name of the path", async (folder) => {
  Deno.mkdirSync(folder.path("sub"));
  ["a.txt", "B.TXT", "ab.txt", "c.log", "sub/d.txt"].forEach((name) => folder.write(name, WIDE));
  const { stdout, stderr } = await folder.tee(["--check", "?.txt", "*\\*.txt", "*.none"]);
  deepStrictEqual(stdout.match(/^\S+(?=:)/gm), ["B.TXT", "a.txt", "sub\\d.txt"]);
  match(stderr, /^tee: \*\.none: /);
  equal((await folder.tee(["--in-place", "*.txt", "A.TXT"])).stderr.match(/->/g)?.length, 3);
  deepStrictEqual(["a.txt", "B.TXT", "ab.txt"].map(folder.text), [TEXT, TEXT, TEXT]);
  equal(toHex(folder.read("c.log")), toHex(WIDE));
});

windowsTest(
  "attributes stay, and a read-only file is left",
  (folder) =>
    withKernel32(async ({ GetFileAttributesW, SetFileAttributesW }) => {
      const [READ_ONLY, HIDDEN, NORMAL] = [1, 2, 0x80];
      const [hidden, locked] = [wide(folder.path("hidden")), wide(folder.path("locked"))];
      ["hidden", "locked"].forEach((name) => folder.write(name, WIDE));
      SetFileAttributesW(hidden, HIDDEN);
      SetFileAttributesW(locked, READ_ONLY);
      const before = GetFileAttributesW(hidden);
      const { code, stderr } = await folder.tee(["--in-place", "-q", "hidden", "locked", "NUL"]);
      SetFileAttributesW(locked, NORMAL);
      equal(stderr, "tee: locked: not converted: it is read-only\ntee: NUL: passed over: not a regular file\n");
      deepStrictEqual([code, GetFileAttributesW(hidden)], [1, before]);
      deepStrictEqual(snapshot(folder), { hidden: toHex(TEXT), locked: toHex(WIDE) });
    }),
);

windowsTest("a log that is held open is waited for", async (folder) => {
  folder.write("log", "old\n");
  let running!: ReturnType<Folder["start"]>;
  await whileHeld(folder.path("log"), () => {
    running = folder.start(["-a", "first", "log"]);
    // The files are opened in order, so tee is now at the log.
    return folder.holds("first", "");
  });
  const { code, stderr } = await running.finish("new\n");
  deepStrictEqual([code, stderr, folder.text("log")], [0, "", "old\nnew\n"]);
});

windowsTest("in the end a held file is given up, and stays whole", async (folder) => {
  ["held", "written"].forEach((name) => folder.write(name, WIDE));
  using _writer = Deno.openSync(folder.path("written"), { append: true });
  await whileHeld(folder.path("held"), async () => {
    const commands = [["held"], ["--in-place", "--backup", "held"], ["--in-place", "written"]];
    for (const { code, stderr } of await Promise.all(commands.map((args) => folder.tee(args, "new")))) {
      match(stderr, /^tee: (held|written): .*\n$/);
      equal(code, 1);
    }
  });
  deepStrictEqual(snapshot(folder), { held: toHex(WIDE), written: toHex(WIDE) });
});

windowsTest("--in-place waits for a scanner too", async (folder) => {
  folder.write("a", WIDE);
  let running!: ReturnType<Folder["start"]>;
  await whileHeld(folder.path("a"), () => {
    running = folder.start(["--in-place", "a"]);
    return until(() => folder.list().length > 1);
  });
  deepStrictEqual([(await running.finish()).code, snapshot(folder)], [0, { a: toHex(TEXT) }]);
});

windowsTest("a kill in the middle of --in-place leaves the old file whole", async (folder) => {
  const { running, content } = await caughtWriting(folder, () => folder.start([...SLOWLY, "big"]));
  running.child.kill("SIGKILL");
  await running.ended();
  ok(folder.text("big") === text(content));
});

for (
  const [line, meant] of [
    ['tee.exe --repair "a b.txt" <NUL', 'tee.exe --in-place --backup --repair "a b.txt"'],
    ["tee.exe --eol lf *.txt <NUL", "tee.exe --in-place --backup --eol lf *.txt"],
    ['tee.exe -at "A B.TXT" <"a b.txt"', 'tee.exe --in-place --backup -t "A B.TXT"'],
    ['tee.exe -t --input "a b.txt" >>"a b.txt"', 'tee.exe --in-place --backup -t "a b.txt"'],
  ] as const
) {
  windowsTest(`${line} is refused, and the command that it names works`, async (folder) => {
    folder.write("a b.txt", WIDE);
    const { code, stderr } = await cmd(folder, line);
    deepStrictEqual([code, /did you mean: (.*)/.exec(stderr)?.[1]], [1, meant]);
    deepStrictEqual(snapshot(folder), { "a b.txt": toHex(WIDE) });
    await cmd(folder, meant);
    match(folder.text("a b.txt"), /^Größe/);
  });
}

windowsTest("a pipe, another file and plain GNU usage meet no guard", async (folder) => {
  ["a", "b", "c", "in"].forEach((name) => folder.write(name, WIDE));
  await Promise.all([folder.tee(["-t", "a"], "x"), cmd(folder, "tee.exe -t b <in"), cmd(folder, "tee.exe c <NUL")]);
  deepStrictEqual(["a", "b", "c"].map(folder.text), ["x", TEXT, ""]);
});

windowsTest("the Fix line works in cmd, and is quoted for PowerShell under that", async (folder) => {
  const name = "it's $5 & more.txt";
  folder.write(name, WIDE);
  const fixIn = ({ stdout }: { stdout: string }) => /^Fix: +(.*)$/m.exec(stdout)![1]!;
  const underPowerShell = await startUnder(folder, "pwsh", ["--inspect", "--input", name]).finish();
  equal(fixIn(underPowerShell), "tee.exe -t --input 'it''s $5 & more.txt' fixed.txt");
  await cmd(folder, fixIn(await cmd(folder, `tee.exe --inspect <"${name}"`)));
  equal(folder.text("fixed.txt"), TEXT);
});

windowsTest("/? prints the help, and mtee's switches are refused with ours named", async (folder) => {
  match((await folder.tee(["/?"])).stdout, /^Usage: tee/);
  folder.write("log", "old");
  for (const [word, ours] of [["/+", "'-a'"], ["/T", "'--timestamp'"], ["/d/t", "'--timestamp'"], ["/U", "'--to"]]) {
    const { code, stderr } = await folder.tee([word!, "log"], "new");
    deepStrictEqual([code, stderr.includes(ours!), folder.text("log")], [1, true, "old"]);
  }
});
