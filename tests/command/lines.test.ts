import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { testCases } from "../support/cases.ts";
import { has, shellWord, sleep, TEE, test, testIf, until } from "../support/command.ts";

testCases("screen");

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

testIf(has("tmux"), "a terminal stays live and in colour while the file gets the clean form", async (folder) => {
  const tmux = async (...args: string[]) =>
    (await folder.spawn(["tmux", "-u", "-S", folder.path("socket"), ...args]).finish()).stdout;
  folder.write(
    "show.sh",
    "printf '\\033[31mrouge é\\033[0m\\n10%%'; while [ ! -e go ]; do sleep 0.05; done; printf '\\r100%%\\n'",
  );
  const command = [...TEE, "--plain", "--to=utf-16", "--eol=crlf", "log", "--run", "sh", "show.sh"].map(shellWord).join(
    " ",
  );
  await tmux("new-session", "-d", `${command}; touch done; sleep 60`);
  try {
    await until(async () => (await tmux("capture-pane", "-ep")).includes("10%"));
    ok((await tmux("capture-pane", "-ep")).startsWith("\x1b[31mrouge é"));
    folder.write("go");
    await folder.holds("done", "");
    equal(new TextDecoder("utf-16le").decode(folder.read("log")), "rouge é\r\n100%\r\n");
  } finally {
    await tmux("kill-server");
  }
});
