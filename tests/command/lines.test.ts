import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { testCases } from "../support/cases.ts";
import { type Folder, has, posixTest, script, shellWord, sleep, TEE, test, testIf, until } from "../support/command.ts";

testCases("screen");
testCases("ci-logs");

test("the steps run in the documented order", async ({ tee }) => {
  const input = "\x1b[1mkeep\x1b[0m 1\n\x1b[0m \nkeep secret\ndrop\rkeep\nother\nkeep end";
  const { stdout } = await tee([
    "--eol=crlf",
    "--timestamp=<%%%Y>",
    "--drop-blank",
    "--exclude=secret$",
    "--match=^keep",
    "--match=^\\s*$",
    "--plain",
  ], input);
  equal(stdout.replace(/\d{4}/g, "Y"), "<%Y> keep 1\r\n<%Y> keep\r\n<%Y> keep end");
});

test("each time format has its shape, and the local one follows the time zone", async ({ tee }) => {
  const shapes = {
    "": /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}[+-]\d\d:\d\d x$/,
    "=utc": /^[-\d]{10}T[:\d]{8}\.\d{3}Z x$/,
    "=elapsed": /^00:\d\d:\d\d\.\d{3} x$/,
    "=delta": /^00:\d\d:\d\d\.\d{3} x$/,
    "=%s.%3N": /^\d{10}\.\d{3} x$/,
  };
  for (const [format, shape] of Object.entries(shapes)) match((await tee([`--timestamp${format}`], "x")).stdout, shape);
  const before = Date.now();
  const stamp = (await tee(["--timestamp"], "x", { TZ: "Asia/Kolkata" })).stdout.split(" ")[0]!;
  ok(before <= Date.parse(stamp) && Date.parse(stamp) <= Date.now());
  if (Deno.build.os !== "windows") match(stamp, /\+05:30$/);
});

test("a held line keeps the time of its first byte", async (folder) => {
  const running = folder.start(["--plain", "--match=.", "--timestamp=utc", "--next", "raw"]);
  await running.write("slow start");
  await folder.holds("raw", "slow start");
  await sleep(20);
  const between = Date.now();
  const times = (await running.finish(" and end\nnext\n")).stdout.trimEnd().split("\n").map((line) =>
    Date.parse(line.split(" ")[0]!)
  );
  ok(times[0]! < between && between <= times[1]!);
});

test("steps that need no whole line do not hold one back", async (folder) => {
  const running = folder.start(["--eol=crlf", "--drop-blank", "--timestamp=%%%Y"]);
  await running.write("\n  prompt> ");
  await until(() => /^%\d{4} {3}prompt> $/.test(running.stdout));
  equal((await running.finish()).code, 0);
});

test("a line over 16 MiB goes through in pieces, with one warning", async ({ tee }) => {
  const input = `${"é".repeat(9 << 20)}\nshort\n`;
  const { code, stdout, stderr } = await tee(
    ["--plain", "--match=.", "--drop-blank", "--next", "--plain", "out"],
    input,
  );
  ok(code === 0 && stdout === input);
  match(stderr, /^tee: [^\n]*16 MiB[^\n]*\n$/);
});

test("a title that is never closed is reported, and takes no later line", async ({ tee }) => {
  const { stdout, stderr } = await tee(["--plain"], "kept\n\x1b]0;title\nnext\n");
  deepStrictEqual([stdout, /never closed/.test(stderr)], ["kept\n\nnext\n", true]);
});

test("a line is not held for ever by a progress bar that never pauses", async (folder) => {
  const running = folder.start(["--plain"]);
  await running.write("started\n");
  await until(async () => {
    await running.write("\rworking");
    return running.stdout === "started\n";
  });
  equal((await running.finish()).stdout, "started\nworking");
});

test("with --stderr, a display on one stream erases no line of the other", async (folder) => {
  const program = script(`
    const say = (stream, text) => stream.writeSync(new TextEncoder().encode(text));
    say(Deno.stdout, "0%\\n");
    say(Deno.stderr, "error\\n");
    while (!Deno.readTextFileSync("log").includes("error")) await new Promise((go) => setTimeout(go, 10));
    say(Deno.stdout, "\\x1b[A\\x1b[Jdone\\n");`);
  folder.write("log");
  await folder.tee(["--plain", "--stderr", "log", "--run", ...program]);
  deepStrictEqual(folder.text("log").split("\n").filter((line) => /error|done/.test(line)), ["error", "done"]);
});

test("--ignore-case holds for both kinds of pattern, in its own group only", async (folder) => {
  const args = ["--ignore-case", "--match=échec", "--exclude=known", "any", "--next", "--match=échec", "exact"];
  await folder.tee(args, "ÉCHEC 1\néchec KNOWN\n");
  deepStrictEqual([folder.text("any"), folder.text("exact")], ["ÉCHEC 1\n", "échec KNOWN\n"]);
});

/** Runs tee on a shell script in a terminal. In the script, `await NAME` waits for a file. */
function terminalTest(
  name: string,
  args: string[],
  code: string,
  body: (folder: Folder, screen: (...flags: string[]) => Promise<string>) => Promise<void>,
) {
  testIf(has("tmux"), name, async (folder) => {
    const tmux = async (...args: string[]) =>
      (await folder.spawn(["tmux", "-u", "-S", folder.path("socket"), ...args]).finish()).stdout;
    folder.write("show.sh", `await() { while [ ! -e "$1" ]; do sleep 0.05; done; }; ${code}`);
    const command = [...TEE, ...args, "log", "--run", "sh", "show.sh"].map(shellWord).join(" ");
    await tmux("new-session", "-d", "-x", "60", "-y", "12", `${command}; touch done; sleep 60`);
    try {
      await body(folder, async (...flags) => (await tmux("capture-pane", "-p", ...flags)).trimEnd());
    } finally {
      await tmux("kill-server");
    }
  });
}

terminalTest(
  "a terminal stays live and in colour while the file gets the clean form",
  ["--plain", "--to=utf-16", "--eol=crlf"],
  "printf '\\033[31mrouge é\\033[0m\\n10%%'; await go; printf '\\r100%%\\n'",
  async (folder, screen) => {
    await until(async () => (await screen()).includes("10%"));
    ok((await screen("-e")).startsWith("\x1b[31mrouge é"));
    folder.write("go");
    await folder.holds("done", "");
    equal(new TextDecoder("utf-16le").decode(folder.read("log")), "rouge é\r\n100%\r\n");
  },
);

terminalTest(
  "a terminal shows the lines that --plain --match logs, in colour",
  ["--plain", "--match=^error:"],
  "printf 'fine\\n\\033[31merror:\\033[0m one\\nerror: wait\\rwas fine   \\nwait\\r\\033[Kerror: two\\n'",
  async (folder, screen) => {
    await folder.holds("done", "");
    equal(folder.text("log"), "error: one\nerror: two\n");
    await until(async () => await screen() === "error: one\nerror: two");
    ok((await screen("-e")).startsWith("\x1b[31merror:"));
  },
);

terminalTest(
  "with --stderr, a prompt that was answered is not shown again with the next error",
  ["--stderr", "--timestamp=%%%Y"],
  "printf 'Name? ' >&2; read name; echo hello; await go; echo oops >&2",
  async (folder, screen) => {
    await until(async () => (await screen()).includes("Name?"));
    await folder.spawn(["tmux", "-S", folder.path("socket"), "send-keys", "Ada", "Enter"]).finish();
    await until(async () => (await screen()).includes("hello"));
    folder.write("go");
    await folder.holds("done", "");
    equal(folder.text("log").replace(/%\d+/g, "T"), "T Name? \nT hello\nT oops\n");
    await until(async () => (await screen()).replace(/%\d+/g, "T") === "T Name? Ada\nT hello\nT oops");
  },
);

for (const args of [["--match=error"], ["--plain", "--match=error"], ["--stderr", "--match=error"]]) {
  const prompt = "Go on? ".repeat(10);
  terminalTest(
    `a prompt shows under ${args.join(" ")}, until its line turns out not to match`,
    args,
    `echo error 1; printf '${prompt}'; await go; echo; echo error 2`,
    async (folder, screen) => {
      await until(async () => await screen("-J") === `error 1\n${prompt.trimEnd()}`);
      folder.write("go");
      await folder.holds("done", "");
      equal(folder.text("log"), "error 1\nerror 2\n");
      await until(async () => await screen() === "error 1\nerror 2");
    },
  );
}

terminalTest(
  "with --stderr, both streams get the same steps on a terminal",
  ["--stderr", "--plain", "--exclude=noise", "--timestamp=%H:%M:%S.%3N"],
  "echo out; echo noise; printf '0%%'; echo noise >&2; echo err >&2; await go; printf '\\rdone\\n'",
  async (folder, screen) => {
    await until(async () => /\d err\n.*\d 0%$/s.test(await screen()));
    folder.write("go");
    await folder.holds("done", "");
    match(folder.text("log"), /^([\d:.]{12} (out|err)\n){2}[\d:.]{12} done\n$/);
    await until(async () => await screen() === folder.text("log").trimEnd());
  },
);

test("with --from-eol=cr, every step of every group sees a CR as a line end", async (folder) => {
  const args = ["--from-eol=cr", "--next", "--plain", "--exclude=b", "--eol=crlf", "kept"];
  equal((await folder.tee(args, "a\rb\r\rc\r\nd\ne")).stdout, "a\nb\n\nc\nd\ne");
  equal(folder.text("kept"), "a\r\n\r\nc\r\nd\r\ne");
});

posixTest("a notice that sums up the input comes after the lines that were held to its end", async (folder) => {
  const { stdout } = await folder.bash(String.raw`printf 'one\ntw\xffo\n' >in; tee --plain --from=utf-8 <in 2>&1`);
  match(stdout, /^one\ntw\\xFFo\ntee: 1 byte not valid [^\n]*\n$/);
});
