import { deepStrictEqual, equal, match, ok, throws } from "node:assert/strict";
import { bytes, noise, toHex, utf16le } from "../support/bytes.ts";
import {
  DENO,
  type Folder,
  has,
  linuxTest,
  posixTest,
  ROOT,
  script,
  TEE,
  test,
  testIf,
  until,
} from "../support/command.ts";
import { inTerminal } from "../support/terminal.ts";

const sh = (code: string) => ["--run", "sh", "-c", code];
const assertGone = (folder: Folder) => throws(() => Deno.kill(Number(folder.text("pid")), "SIGCONT"));

test("the program gets its words as typed, and standard input", async ({ tee }) => {
  const words = ["a b", '"q"', "", "--help", "$(x) & %PATH% ^", "back\\", "é"];
  const program = script("console.log(JSON.stringify([...Deno.args, await new Response(Deno.stdin.readable).text()]))");
  deepStrictEqual(JSON.parse((await tee(["--run", ...program, "--", ...words], "typed")).stdout), [...words, "typed"]);
});

test("--input feeds the program, which need not read it all", async (folder) => {
  folder.write("in", noise(2_000_000));
  const all = await folder.tee([
    "--input=in",
    "--run",
    ...script("await Deno.stdin.readable.pipeTo(Deno.stdout.writable)"),
  ]);
  equal(toHex(all.raw), toHex(folder.read("in")));
  const none = await folder.tee(["--input=in", "--run", ...script("Deno.exit(3)")]);
  deepStrictEqual([none.code, none.stderr], [3, ""]);
});

posixTest("the status is the first failure among program, pipes and tee", async (folder) => {
  folder.write("not-executable", "x");
  folder.write("kept", "old");
  const cases: [string[], number][] = [
    [["no/dir", "--pipe", "cat >/dev/null; exit 4", ...sh("echo; exit 3")], 3],
    [[
      "no/dir",
      "--pipe",
      "cat >/dev/null",
      "--pipe",
      "cat >/dev/null; exit 4",
      "--pipe",
      "cat >/dev/null; exit 5",
      ...sh("echo"),
    ], 4],
    [["no/dir", ...sh("echo")], 1],
    [sh("kill -KILL $$"), 137],
    [["--pipe", "no-such-command"], 127],
    [["kept", "--run", "./not-executable"], 126],
    [["kept", "--run", "/"], 126],
    [["kept", "--run", "./missing"], 127],
  ];
  for (const [args, status] of cases) equal((await folder.tee(args)).code, status, args.join(" "));
  equal(folder.text("kept"), "old");
});

posixTest("a death by a signal gets one line, unless a key or a closed pipe explains it", async ({ tee }) => {
  for (const tty of [[], ["--tty"]]) {
    match((await tee([...tty, ...sh("kill -KILL $$")])).stderr, /^tee: sh: Killed[^\n]*\n$/);
    for (const code of ["kill -INT $$", "kill -PIPE $$", "exit 137"]) {
      equal((await tee([...tty, ...sh(code)])).stderr, "");
    }
  }
});

posixTest("-- may stand before the program, and what needs a shell or env is told so", async ({ tee }) => {
  equal((await tee(["--run", "--", "echo", "--", "a"])).stdout, "-- a\n");
  equal((await tee(["--run", "--"])).code, 1);
  match((await tee(["--run", "./configure && make"])).stderr, /: --run sh -c '\.\/configure && make'\n$/);
  match((await tee(["--run", "FOO=1", "make"])).stderr, /: --run env FOO=1 \.\.\.\n$/);
});

posixTest("along PATH, what cannot be run is passed over, and a folder's name need not be UTF-8", async (folder) => {
  const { stdout } = await folder.bash(String.raw`mkdir -p a/p b $'\xff'; touch b/p
    printf '#!/bin/sh\necho found' >c; chmod +x c; mv c $'\xff/p' 2>/dev/null || mv c p
    PATH=a:b:$'\xff'::$PATH tee --run p; PATH=a:b:$PATH tee --run p; echo $?; rm -r $'\xff'`);
  equal(stdout, "found\n126\n");
});

posixTest("tee waits for a grandchild that keeps the pipe open", async ({ tee }) => {
  equal((await tee(sh("(sleep 0.3; echo late) & echo early"))).stdout, "early\nlate\n");
});

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  posixTest(`${signal} is passed on, and the program's last words are saved`, async (folder) => {
    const running = folder.start([
      "--plain",
      "log",
      ...sh(`trap 'sleep 0.4; printf bye; exit 9' ${signal.slice(3)}; echo up; while :; do sleep 0.05; done`),
    ]);
    await folder.holds("log", "up\n");
    running.child.kill(signal);
    deepStrictEqual([(await running.ended()).code, folder.text("log")], [9, "up\nbye"]);
  });
}

posixTest("SIGTERM ends tee even if a grandchild keeps the pipe", async (folder) => {
  const running = folder.start(["log", ...sh("sleep 100 2>&- & echo $! >grandchild; echo $$ >pid; echo up; wait")]);
  await folder.holds("log", "up\n");
  running.child.kill("SIGTERM");
  equal((await running.ended()).code, 143);
  assertGone(folder);
  Deno.kill(Number(folder.text("grandchild")), "SIGKILL");
});

const deno = (...flags: string[]) => [DENO, "run", "-A", ...flags, `${ROOT}main.ts`];
const WAYS_TO_START = {
  "as usual": TEE,
  "without FFI": deno("--deny-ffi"),
  "without cat": deno("--deny-read=/bin/cat"),
};

/** It reports how often it got a signal, a while after the first. */
const counter = (signal: string) =>
  `$| = 1; $SIG{${signal}} = sub { $count++ }; print "up\n"; sleep 1 until $count;
  select undef, undef, undef, 0.7; print "got $count\n"`;

const LEAST_ALLOWED = [DENO, "run", "--no-prompt", "--allow-write", "--allow-run=perl", `${ROOT}main.ts`];

for (const [way, tee] of Object.entries({ ...WAYS_TO_START, "with leave to run nothing else": LEAST_ALLOWED })) {
  testIf(
    has("tmux"),
    `Ctrl-C reaches the program exactly once, ${way}`,
    (folder) =>
      inTerminal(folder, async (terminal) => {
        folder.write("count", counter("INT"));
        await terminal.enter("tee log --run perl count; echo status $?");
        await folder.holds("log", "up\n");
        await terminal.press("C-c");
        await terminal.shows("status 0");
        equal(folder.text("log"), "up\ngot 1\n");
      }, { tee }),
  );
}

for (const [way, tee] of Object.entries(WAYS_TO_START)) {
  posixTest(`a signal to tee or to its whole group reaches the program exactly once, ${way}`, async (folder) => {
    await Promise.all(([["INT", 1], ["TERM", 1], ["TERM", -1]] as const).map(async ([signal, sign]) => {
      const running = folder.spawn([
        "perl",
        "-e",
        "setpgrp; exec @ARGV",
        "--",
        ...tee,
        "--run",
        "perl",
        "-e",
        counter(signal),
      ]);
      await until(() => running.stdout === "up\n");
      Deno.kill(sign * running.child.pid, `SIG${signal}`);
      equal((await running.ended()).stdout, "up\ngot 1\n", `${signal} ${sign}`);
    }));
  });

  posixTest(`a path leads where the system says, through links and .., ${way}`, async (folder) => {
    await folder.bash("mkdir -p a/b; ln -s a/b link");
    for (const [path, word] of [["a/p", "right"], ["p", "wrong"]] as const) {
      Deno.writeTextFileSync(folder.path(path), `#!/bin/sh\necho ${word}`, { mode: 0o755 });
    }
    equal((await folder.spawn([...tee, "--run", "link/../p"]).finish()).stdout, "right\n");
    equal((await folder.spawn([...tee, "--run", "link/../../link/../p"]).finish()).stdout, "right\n");
  });
}

linuxTest("death by a real-time signal gives 128 + N, for the program and for a command", async ({ tee, spawn }) => {
  equal((await spawn([...WAYS_TO_START["without FFI"], ...sh("kill -35 $$")]).finish()).code, 163);
  for (const args of [sh("kill -35 $$"), ["--tty", ...sh("kill -35 $$")], ["--pipe", "kill -35 $$"]]) {
    equal((await tee(args)).code, 163, args.join(" "));
  }
});

posixTest(
  "a script without #! is handed to sh, but a binary file that the system cannot run is not",
  async (folder) => {
    const bare = await folder.bash(
      "echo 'echo got $1' >bare; chmod +x bare; PATH=$PATH:. tee --run bare it; rm -r bare .bin*",
    );
    equal(bare.stdout, "got it\n");
    Deno.writeFileSync(folder.path("foreign"), bytes("MZ\0\0\necho ran\n"), { mode: 0o755 });
    const { code, stdout, stderr } = await folder.tee(["log", "--run", "./foreign"]);
    deepStrictEqual([code, stdout, stderr, folder.list()], [126, "", "tee: ./foreign: Exec format error\n", [
      "foreign",
    ]]);
  },
);

posixTest("the status is not lost when tee inherits an ignored SIGCHLD", async (folder) => {
  const ignoring = ["perl", "-e", '$SIG{CHLD} = "IGNORE"; exec @ARGV', "--"];
  equal((await folder.spawn([...ignoring, ...TEE, ...sh("exit 3")]).finish()).code, 3);
});

test("--stderr=merge keeps the exact order, in every output", async (folder) => {
  const program = script(`for (let line = 0; line < 2000; line++) {
    (line % 3 ? Deno.stdout : Deno.stderr).writeSync(new TextEncoder().encode(line + "\\n"));
  }
  Deno.exit(3);`);
  const { code, stdout, stderr } = await folder.tee([
    "--stderr=merge",
    "raw",
    "--next",
    "-t",
    "text",
    "--run",
    ...program,
  ]);
  const lines = Array.from({ length: 2000 }, (_, line) => `${line}\n`).join("");
  deepStrictEqual([code, stderr, stdout, folder.text("raw"), folder.text("text")], [3, "", lines, lines, lines]);
});

posixTest("a program that outlasts tee's outputs is not left behind", async (folder) => {
  const { stdout } = await folder.bash(
    "tee --run sh -c 'echo $$ >pid; sleep 0.2; echo a; exec sleep 100' | true; echo ${PIPESTATUS[0]}",
  );
  equal(stdout, "141\n");
  assertGone(folder);
});

test("--stderr decodes each stream by itself and keeps lines whole", async (folder) => {
  const program = script(`
    const say = async (stream, bytes) => { stream.writeSync(new Uint8Array(bytes)); await new Promise((done) => setTimeout(done, 150)); };
    await say(Deno.stdout, new TextEncoder().encode("first\\nhalf a "));
    await say(Deno.stderr, [${utf16le("błąd\r\n")}]);
    await say(Deno.stdout, new TextEncoder().encode("línea\\nlast"));`);
  const { stdout, stderr } = await folder.tee(["--stderr", "-t", "log", "--next", "raw", "--run", ...program]);
  deepStrictEqual([stdout, stderr, folder.text("log")], [
    "first\nhalf a línea\nlast",
    "błąd\r\n",
    "first\nbłąd\r\nhalf a línea\nlast",
  ]);
  equal(folder.read("raw").length, 36);
});

posixTest("a stalled standard output does not block standard error", async (folder) => {
  const program = "head -c 9000000 /dev/zero & head -c 9000000 /dev/zero >&2; touch done; wait";
  const { stdout } = await folder.bash(
    `tee --stderr log --run sh -c '${program}' 2>/dev/null | { until [ -e done ]; do sleep 0.05; done; wc -c; }`,
  );
  deepStrictEqual([Number(stdout), folder.read("log").length], [9e6, 18e6]);
});

posixTest("--pipe gets its group's form, however slowly it reads", async (folder) => {
  const input = "é\n".repeat(500_000);
  const { code } = await folder.tee([
    "-q",
    "--pipe",
    "sleep 0.3; cat >raw",
    "--next",
    "--to=utf-16le",
    "--pipe",
    "cat >wide",
  ], input);
  ok(code === 0 && folder.text("raw") === input && toHex(folder.read("wide")) === toHex(utf16le(input)));
});

posixTest("when a command stops reading, the other outputs go on", async (folder) => {
  const input = noise(3_000_000);
  const warned = await folder.tee(["-q", "--pipe", "head -c 1 >/dev/null", "a"], input);
  match(warned.stderr, /^tee: 'head -c 1 >\/dev\/null': [^\n]*stopped reading[^\n]*\n$/);
  const quiet = await folder.tee(["-qp", "--pipe", "head -c 1 >/dev/null", "b"], input);
  deepStrictEqual([warned.code, quiet.code, quiet.stderr, folder.read("a").length, folder.read("b").length], [
    1,
    0,
    "",
    3e6,
    3e6,
  ]);
});

posixTest("on SIGTERM a command gets all that was read, and is not left behind", async (folder) => {
  const running = folder.start(["--plain", "--pipe", "echo $$ >pid; cat >out; exec sleep 100", "--next", "raw"]);
  await running.write("held");
  await until(() => folder.list().includes("out") && folder.text("raw") === "held");
  running.child.kill("SIGTERM");
  deepStrictEqual([(await running.ended()).signal, folder.text("out")], ["SIGTERM", "held"]);
  assertGone(folder);
});
