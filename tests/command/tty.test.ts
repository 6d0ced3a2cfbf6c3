/** --tty on POSIX, with no terminal at all, as in CI. tty_keys.test.ts has one. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { noise, toHex, utf16le } from "../support/bytes.ts";
import { DENO, type Folder, has, linuxTest, posixTest, ROOT, TEE, test, testIf, until } from "../support/command.ts";

const sh = (code: string) => ["--run", "sh", "-c", code];

/** Starts tee in a session of its own, so that it cannot find the terminal in which the tests run. */
const start = (folder: Folder, args: string[], env?: Record<string, string>) =>
  folder.spawn(["perl", "-MPOSIX", "-e", "setsid; exec @ARGV", "--", ...TEE, "--tty", ...args], env);
const tee = (folder: Folder, args: string[], env?: Record<string, string>) => start(folder, args, env).finish();

posixTest(
  "byte outputs get what a terminal would, and text outputs the line ends that were written",
  async (folder) => {
    const program = String
      .raw`test -t 1 && test -t 2 && printf '\033[31mred\033[m\n'; printf 'dos\r\n' >&2; printf end`;
    const result = await tee(folder, ["raw", "--next", "-t", "text", "--next", "--plain", "plain", ...sh(program)]);
    const raw = "\x1b[31mred\x1b[m\r\ndos\r\r\nend";
    deepStrictEqual([result.code, result.stdout, result.stderr, folder.text("raw")], [0, raw, "", raw]);
    equal(folder.text("text"), "\x1b[31mred\x1b[m\ndos\r\nend");
    match(folder.text("plain"), /^red\ndos\r?\nend$/);
  },
);

posixTest("a program that turns the terminal's line ends off keeps its own", async (folder) => {
  equal((await tee(folder, ["-t", ...sh(String.raw`stty -onlcr <&1; printf 'a\r\nb\n'`)])).stdout, "a\r\nb\n");
});

posixTest("UTF-16 survives the CR that a terminal puts before each byte 0A", async (folder) => {
  folder.write("in", utf16le("\ufeffGröße 上海\nzwei\n"));
  equal((await tee(folder, ["-t", "--run", "cat", "in"])).stdout, "Größe 上海\nzwei\n");
});

posixTest("no line end is split and no last output is cut, however much comes", async (folder) => {
  const text = Array.from({ length: 300_000 }, (_, index) => "x".repeat(index % 13)).join("\n");
  folder.write("in", text);
  await tee(folder, ["-q", "raw", "--next", "-t", "text", ...sh("cat in; kill -KILL $$")]);
  ok(folder.text("text") === text && folder.text("raw") === text.replaceAll("\n", "\r\n"));
});

posixTest("a program that buffers in a pipe writes each line at once", async (folder) => {
  const running = start(folder, ["-t", "log", "--run", "perl", "-e", 'print "first\n"; sysread STDIN, $_, 1']);
  await folder.holds("log", "first\n");
  equal((await running.finish()).code, 0);
});

posixTest("piped input and --input reach the program unchanged", async (folder) => {
  const input = noise(1_000_000);
  folder.write("in", input);
  const piped = await start(folder, sh("cat >piped")).finish(input);
  const named = await tee(folder, ["--input=in", ...sh("cat >named")]);
  deepStrictEqual([piped.code, piped.stdout, named.code, named.stdout], [0, "", 0, ""]);
  ok(["piped", "named"].every((name) => toHex(folder.read(name)) === toHex(input)));
});

posixTest("with no terminal the size is 120 by 50, unless COLUMNS and LINES say otherwise", async (folder) => {
  const size = async (COLUMNS: string, LINES: string) =>
    (await tee(folder, ["-t", ...sh("stty size <&1; echo $TERM")], { COLUMNS, LINES, TERM: "" })).stdout;
  equal(await size("", "many"), "50 120\nxterm-256color\n");
  equal(await size("132", "43"), "43 132\nxterm-256color\n");
});

posixTest("with no keyboard, a prompt fails instead of waiting for ever", async (folder) => {
  const { stdout } = await tee(folder, ["-t", ...sh("read a </dev/tty; echo $?; read b </dev/tty; echo $?")]);
  equal(stdout, "1\n1\n");
});

testIf(has("git") && has("less"), "with no keyboard, git starts no pager", async (folder) => {
  folder.write("in", "line\n".repeat(500));
  const git = ["git", "-c", "core.pager=less", "-c", "color.ui=auto", "diff", "--no-index", "/dev/null", "in"];
  const { code } = await tee(folder, ["raw", "--next", "--plain", "log", "--run", ...git], { TERM: "xterm" });
  deepStrictEqual([code, folder.text("log").endsWith("+line\n".repeat(500))], [1, true]);
  ok(folder.text("raw").includes("\x1b[32m+"));
});

posixTest("with no keyboard, no common tool starts a pager", async (folder) => {
  const { stdout } = await tee(folder, ["-t", ...sh("echo $PAGER $MANPAGER $SYSTEMD_PAGER")], { MANPAGER: "less" });
  equal(stdout, "cat cat cat\n");
});

/** Writes its first argument, and saves what the terminal answers, up to the status report that it asks for last. */
const ASKER = String.raw`system "stty -icanon -echo min 1 </dev/tty"; open T, "+</dev/tty"; open A, ">answers";
  for (split /\|/, "$ARGV[0]\e[5n") { syswrite T, $_; select undef, undef, undef, 0.02 }
  sysread T, $got, 99, length $got until $got =~ s/\e\[0n//; print A $got`;

posixTest("with no terminal, a program's questions are answered", async (folder) => {
  for (const tty of ["--tty", "--tty=all"]) {
    const questions = "one\n日本\x1b[|6n\x1b[c\x1b]11;|?\x1b\\\x1b]10;?\x07\x1b[999;999H\x1b[6n\x1b[18t";
    await start(folder, [tty, "--run", "perl", "-e", ASKER, questions], { COLUMNS: "", LINES: "" }).ended();
    equal(
      folder.text("answers"),
      "\x1b[2;5R\x1b[?1;0c\x1b]11;rgb:0000/0000/0000\x1b\\\x1b]10;rgb:ffff/ffff/ffff\x07\x1b[50;120R\x1b[8;50;120t",
    );
  }
});

posixTest("--tty=all types the input into the terminal, and every later read finds its end", async (folder) => {
  const program = sh("test -t 0 && read first && echo got $first && cat >rest && cat && ! read more");
  const { code, stdout } = await start(folder, ["--tty=all", "-t", ...program]).finish("one\ntwo\nunfinished");
  deepStrictEqual([code, folder.text("rest")], [0, "two\nunfinished"]);
  equal(stdout.replace("got one\n", ""), "one\ntwo\nunfinished");
});

posixTest("--tty=all loses nothing of long lines, or of more input than a terminal holds", async (folder) => {
  const text = [999, 1000, 1001, 2000, 0, 50_000, ...Array(3000).fill(70)].map((length) =>
    "é".repeat(length / 2) + "x".repeat(length % 2)
  )
    .join("\n");
  folder.write("in", text);
  equal((await tee(folder, ["--tty=all", "-q", "--input=in", ...sh("sleep 0.2; cat >typed")])).code, 0);
  ok(folder.text("typed") === text);
});

posixTest("--tty=all ends a line editor's input too, and does not wait for input that nobody reads", async (folder) => {
  const editor = await start(folder, ["--tty=all", "--plain", "--run", "bash", "--norc"]).finish("echo $((6 * 7))\n");
  match(editor.stdout, /^42$/m);
  equal((await start(folder, ["--tty=all", ...sh("exit 3")]).ended()).code, 3);
});

posixTest("the status is the program's, and one that cannot start leaves the files alone", async (folder) => {
  equal((await tee(folder, sh("exit 7"))).code, 7);
  equal((await tee(folder, sh("kill -KILL $$"))).code, 137);
  folder.write("kept", "old");
  const missing = await tee(folder, ["kept", "new", "--run", "no-such-program"]);
  const unusable = await tee(folder, ["kept", "new", "--run", "./kept"]);
  deepStrictEqual([missing.code, missing.stderr], [127, "tee: no-such-program: command not found\n"]);
  deepStrictEqual([unusable.code, folder.text("kept"), folder.list()], [126, "old", ["kept"]]);
});

posixTest("a mistake in the options keeps the program from starting", async (folder) => {
  const { code } = await tee(folder, ["--to=no-such", "log", ...sh("touch ran")]);
  deepStrictEqual([code, folder.list()], [1, []]);
});

posixTest("the program gets its words, its environment and inherited descriptors, and no others", async (folder) => {
  const program = `sh -c 'printf "%s|" "$@" "$ODD" | od -An -c; ls /dev/fd/ | cat' - --tty '' 'a b' 7</dev/null`;
  const { stdout } = await folder.bash(
    `export ODD=$'\\xff'; ${program} >expected; tee -qt --tty log --run ${program}; cmp expected log && echo same`,
  );
  equal(stdout, "same\n", folder.text("log"));
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  posixTest(`under --tty, ${signal} is passed on once, and the last words are saved`, async (folder) => {
    const program = `$| = 1; $SIG{${signal.slice(3)}} = sub { $count++ }; print "up\n"; sleep 1 until $count;
      select undef, undef, undef, 0.3; print "got $count"; exit 9`;
    const running = start(folder, ["-t", "log", "--run", "perl", "-e", program]);
    await folder.holds("log", "up\n");
    Deno.kill(-running.child.pid, signal);
    deepStrictEqual([(await running.ended()).code, folder.text("log")], [9, "up\ngot 1"]);
  });
}

posixTest("what the program leaves running is waited for while it can write, and is not hung up on", async (folder) => {
  const daemon = "(until [ -e go ]; do sleep 0.05; done; echo alive >daemon) >/dev/null 2>&1 &";
  const { stdout } = await tee(folder, ["-t", ...sh(`${daemon} (sleep 0.3; echo late) & echo early`)]);
  equal(stdout, "early\nlate\n");
  folder.write("go");
  await folder.holds("daemon", "alive\n");
});

const UNTIL_GO = "until [ -e go ]; do sleep 0.05; done";

// On macOS the terminal stays open like this after any sh script.
linuxTest("a daemon that has the terminal only as its input does not keep tee", async (folder) => {
  const daemon = `exec 3<&0; sh -c '${UNTIL_GO}; echo alive >daemon' <&3 3<&- >/dev/null 2>&1 & echo done`;
  const { code, stdout, stderr } = await start(folder, ["--tty=all", "-t", ...sh(daemon)]).ended();
  deepStrictEqual([code, stdout, stderr], [0, "done\n", ""]);
  folder.write("go");
  await folder.holds("daemon", "alive\n");
});

posixTest("tee says once what it waits for, and ends when that has gone quiet", async (folder) => {
  const writer = `(for n in 1 2 3 4 5 6; do sleep 0.1; echo $n; done; ${UNTIL_GO}; echo alive >daemon) & exit 3`;
  const { code, stdout, stderr } = await tee(folder, ["-t", ...sh(writer)]);
  deepStrictEqual([code, stdout], [3, "1\n2\n3\n4\n5\n6\n"]);
  match(stderr, /^tee: sh: it has ended; waiting for (\w+ \(process \d+\)|what it left running) to end or [^\n]*\n$/);
  folder.write("go");
  await folder.holds("daemon", "alive\n");
});

posixTest("a slow reader gets the last lines, though the terminal never closes", async (folder) => {
  const program = "exec 3<&1; sleep 5 <&3 3<&- >/dev/null 2>&1 & seq 14000; touch ended";
  const { stdout } = await folder.bash(`tee --tty -t --run sh -c '${program}' | { sleep 3; tail -n 1; }`);
  equal(stdout, "14000\n");
});

posixTest("under --tty, SIGTERM ends tee and leaves no child of the program on its terminal", async (folder) => {
  const child = "(trap 'echo hung up >said; exit' HUP; echo up; while :; do sleep 0.05; done) & wait";
  const running = start(folder, sh(child));
  await until(() => running.stdout === "up\r\n");
  running.child.kill("SIGTERM");
  equal((await running.ended()).code, 143);
  await folder.holds("said", "hung up\n");
});

posixTest("the program is hung up on when tee loses its reader, or is killed", async (folder) => {
  equal((await folder.bash("tee --tty --run yes | head -n 1; echo ${PIPESTATUS[0]}")).stdout, "y\r\n141\n");
  const running = start(folder, sh("trap 'echo hung up >said; exit' HUP; echo up; while :; do sleep 0.05; done"));
  await until(() => running.stdout === "up\r\n");
  running.child.kill("SIGKILL");
  await Promise.all([running.ended(), folder.holds("said", "hung up\n")]);
});

posixTest("--stderr adds nothing to --tty, in either order", async (folder) => {
  for (const options of [["--stderr"], ["--stderr", "--tty"], ["--stderr=merge"]]) {
    const { stdout, stderr } = await tee(folder, [...options, "--inspect=json", "log", ...sh("echo a; echo b >&2")]);
    deepStrictEqual([JSON.parse(stdout).size, stderr, folder.text("log")], [6, "", "a\r\nb\r\n"]);
  }
});

test("--tty needs --run", async ({ tee }) => {
  const { code, stderr } = await tee(["--tty", "log"]);
  deepStrictEqual([code, stderr], [1, "tee: option '--tty' needs '--run', as in: tee --tty log.txt --run make\n"]);
});

for (const option of ["--tty", "--stderr=merge"]) {
  test(`without a permission that ${option} needs, one line names it`, async (folder) => {
    for (const missing of ["ffi", "run"]) {
      const allowed = ["read", "write", "env", "ffi", "run"].filter((name) => name !== missing);
      const deno = [DENO, "run", ...allowed.map((name) => `--allow-${name}`), `${ROOT}main.ts`];
      const { code, stderr } = await folder.spawn([...deno, option, "log", "--run", "sh"]).finish();
      const message = `tee: sh: ${option} needs Deno's --allow-${missing} permission (or -A)\n`;
      deepStrictEqual([code, stderr, folder.list()], [126, message, []]);
    }
  });
}
