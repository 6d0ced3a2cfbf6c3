/** How --in-place replaces a file: whole or not at all, and with all that belongs to it. */

import { deepStrictEqual, equal, match, notEqual, ok } from "node:assert/strict";
import { text, toHex } from "../support/bytes.ts";
import {
  type Folder,
  has,
  IS_LINUX,
  linuxTest,
  posixTest,
  type Running,
  TEE,
  test,
  testIf,
} from "../support/command.ts";
import { caughtWriting, SLOWLY, snapshot, temporaries, TEXT, WIDE } from "../support/files.ts";

const succeeds = (code: string) => IS_LINUX && new Deno.Command("sh", { args: ["-c", code] }).outputSync().success;
const IS_ROOT = IS_LINUX && Deno.uid() === 0;

test("a file that would not change is not touched, and gets no backup", async (folder) => {
  folder.write("a", TEXT);
  const marks = () => ["a", "."].map((name) => Deno.statSync(folder.path(name))).map(({ ino, mtime }) => [ino, mtime]);
  ["a", "."].forEach((name) => Deno.utimeSync(folder.path(name), 1e9, 1e9));
  const before = marks();
  const { code, stderr } = await folder.tee(["--in-place", "--backup", "a"]);
  deepStrictEqual([code, stderr, folder.list(), marks()], [0, "", ["a"], before]);
});

test("an older backup is never overwritten, and is not converted", async (folder) => {
  folder.write("a", WIDE);
  await folder.tee(["--in-place", "--backup", "a"]);
  const { code, stderr } = await folder.tee(["--in-place", "--backup", "--eol=lf", "a", "a.bak"]);
  match(stderr, /^tee: a: not converted: its backup .* exists.*\ntee: a.bak: passed over: a backup\n$/);
  deepStrictEqual([code, snapshot(folder)], [1, { a: toHex(TEXT), "a.bak": toHex(WIDE) }]);
  equal((await folder.tee(["--in-place", "--backup=~", "--eol=lf", "a"])).code, 0);
  deepStrictEqual([folder.text("a~"), folder.text("a")], [TEXT, TEXT.replaceAll("\r", "")]);
});

posixTest("mode stays, a symbolic link is followed and kept, and a long name is no obstacle", async (folder) => {
  const name = "n".repeat(255);
  folder.write(name, WIDE);
  Deno.chmodSync(folder.path(name), 0o4751);
  Deno.symlinkSync(name, folder.path("link"));
  equal((await folder.tee(["--in-place", "link", name])).stderr, "link: utf-16le, CRLF -> utf-8, CRLF\n");
  deepStrictEqual(
    [Deno.readLinkSync(folder.path("link")), Deno.statSync(folder.path(name)).mode! & 0o7777, folder.text(name)],
    [name, 0o4751, TEXT],
  );
});

testIf(IS_ROOT, "owner and group stay", async (folder) => {
  folder.write("a", WIDE);
  Deno.chownSync(folder.path("a"), 1234, 5678);
  await folder.tee(["--in-place", "a"]);
  const { uid, gid } = Deno.statSync(folder.path("a"));
  deepStrictEqual([uid, gid, folder.text("a")], [1234, 5678, TEXT]);
});

testIf(IS_ROOT && has("setpriv"), "a file whose owner cannot be kept is left", async (folder) => {
  folder.write("a", WIDE);
  Deno.chownSync(folder.path("a"), 1234, 5678);
  const { code, stderr } = await folder.bash("setpriv --bounding-set=-chown tee --in-place a");
  match(stderr, /owner and group cannot be kept/);
  deepStrictEqual([code, snapshot(folder)], [1, { a: toHex(WIDE) }]);
});

const SET_ATTRIBUTE = `python3 -c 'import os, sys; os.setxattr(sys.argv[1], "user.origin", b"kept")'`;
const HAS_ATTRIBUTES = succeeds(`f=$(mktemp) && trap 'rm $f' EXIT && ${SET_ATTRIBUTE} $f`);

testIf(HAS_ATTRIBUTES, "extended attributes stay", async (folder) => {
  folder.write("a", WIDE);
  const { stdout } = await folder.bash(
    `${SET_ATTRIBUTE} a; tee --in-place a; python3 -c 'import os; print(os.getxattr("a", "user.origin"))'`,
  );
  deepStrictEqual([stdout, folder.text("a")], ["b'kept'\n", TEXT]);
});

posixTest("other hard links keep the old content, which is said, and the backup is a copy", async (folder) => {
  folder.write("a", WIDE);
  Deno.linkSync(folder.path("a"), folder.path("b"));
  const { code, stderr } = await folder.tee(["--in-place", "-q", "--backup", "a"]);
  match(stderr, /^tee: a: the old content stays under its 1 other hard link\n$/);
  deepStrictEqual([code, snapshot(folder)], [0, { a: toHex(TEXT), "a.bak": toHex(WIDE), b: toHex(WIDE) }]);
  notEqual(Deno.statSync(folder.path("a.bak")).ino, Deno.statSync(folder.path("b")).ino);
});

posixTest("a read-only file is left, and FIFOs and devices are not opened", async (folder) => {
  folder.write("a", WIDE);
  const { code, stderr } = await folder.bash("chmod 444 a; mkfifo pipe; tee --in-place a pipe /dev/null");
  match(stderr, /^tee: a: not converted: it is read-only\n(tee: \S+ passed over: not a regular file\n){2}$/);
  deepStrictEqual([code, snapshot(folder)], [1, { a: toHex(WIDE) }]);
});

linuxTest("a log that a program is writing to is left, and one that it only reads is not", async (folder) => {
  ["log", "read"].forEach((name) => folder.write(name, WIDE));
  using _writer = Deno.openSync(folder.path("log"), { append: true });
  using _reader = Deno.openSync(folder.path("read"));
  const { code, stderr } = await folder.tee(["--in-place", "-q", "log", "read"]);
  match(stderr, new RegExp(`^tee: log: not converted: .* \\(process ${Deno.pid}\\) has it open for writing\n$`));
  deepStrictEqual([code, snapshot(folder)], [1, { log: toHex(WIDE), read: toHex(TEXT) }]);
});

const stop = ({ child }: Running) => child.kill("SIGSTOP");
const halted = (folder: Folder, ...args: string[]) =>
  caughtWriting(folder, () => folder.start([...SLOWLY, ...args, "big"]), stop);

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP", "SIGALRM", "SIGUSR1", "SIGKILL"] as const) {
  posixTest(`${signal} in the middle leaves the old file whole`, async (folder) => {
    const { running, content } = await halted(folder, "--backup");
    running.child.kill(signal);
    Deno.kill(running.child.pid, "SIGCONT");
    equal((await running.ended()).signal, signal);
    ok(folder.text("big") === text(content));
    deepStrictEqual([temporaries(folder).length, folder.list().includes("big.bak")], [+(signal === "SIGKILL"), false]);
  });
}

posixTest("a signal that is ignored, by -i or as under nohup, lets the work end", async (folder) => {
  const command = ["sh", "-c", 'trap "" HUP; exec "$@"', "sh", ...TEE, ...SLOWLY, "-qi", "big"];
  const { running, content } = await caughtWriting(folder, () => folder.spawn(command), stop);
  (["SIGHUP", "SIGINT", "SIGCONT"] as const).forEach((signal) => running.child.kill(signal));
  equal((await running.ended()).code, 0);
  ok(folder.text("big") === text(content).replaceAll("\r", ""));
});

posixTest("a file that grows while it is converted is left, with what was added", async (folder) => {
  const { running, content } = await halted(folder);
  Deno.writeTextFileSync(folder.path("big"), "more\r\n", { append: true });
  running.child.kill("SIGCONT");
  const { code, stderr } = await running.ended();
  match(stderr, /big: not converted: it changed while/);
  deepStrictEqual([code, folder.list(), folder.text("big") === `${text(content)}more\r\n`], [1, ["big"], true]);
});

const FILLS_THE_DISK = "tee --in-place --backup --to=utf-32 big small; echo $?; ls -A; cmp big ../big";

async function fillDisk(folder: Folder, script: string) {
  folder.write("big", TEXT.repeat(20_000));
  folder.write("small", "x");
  Deno.mkdirSync(folder.path("disk"));
  const { code, stdout, stderr } = await folder.bash(script);
  deepStrictEqual([code, stdout], [0, "1\nbig\nsmall\nsmall.bak\n"], stderr);
  return stderr;
}

testIf(succeeds("unshare -rm mount -t tmpfs none /tmp"), "a full disk leaves the old file whole", async (folder) => {
  const script = `mount -t tmpfs -o size=2m none disk && cp big small disk && cd disk && { ${FILLS_THE_DISK}; }`;
  match(await fillDisk(folder, `unshare -rm bash -c '${script}'`), /big: not converted: No space left on device/);
});

posixTest("so does a limit on the size of files", async (folder) => {
  // Deno may write to its caches at any start, and the shared ones are larger than the limit.
  const script = `export DENO_DIR=$PWD/cache; cp big small disk; cd disk; ulimit -f 2000; ${FILLS_THE_DISK}`;
  match(await fillDisk(folder, script), /big: not converted: File too large/);
});
