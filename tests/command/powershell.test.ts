/** --powershell, at the level of bytes. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { ClixmlStream } from "../../src/io/clixml/stream.ts";
import { bytes, noise, text, toHex, utf16le } from "../support/bytes.ts";
import { documentsOf, stringsOf } from "../support/clixml.ts";
import {
  DENO,
  type Folder,
  has,
  IS_LINUX,
  IS_WINDOWS,
  posixTest,
  script,
  TEE,
  test,
  testIf,
  until,
} from "../support/command.ts";
import { inPage } from "../support/samples.ts";
import { inTerminal } from "../support/terminal.ts";
import { denoNamed, startUnder } from "../support/windows.ts";

test("each line is a string in ASCII, and files are not affected", async (folder) => {
  const input = utf16le("\ufeff Größe €😀 \r\n\r\n<a_x0041_&>\t\x7f\x1b\rb\r\r\n");
  const { code, stdout, stderr } = await folder.tee(["--powershell", "raw", "--next", "-t", "text"], input);
  deepStrictEqual([code, stderr], [0, ""]);
  equal(
    stdout,
    '#< CLIXML\n<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">' +
      "<S> Gr_x00F6__x00DF_e _x20AC__xD83D__xDE00_ </S><S></S>" +
      "<S>_x003C_a_x005F_x0041_x005F__x0026__x003E__x0009__x007F__x001B__x000D_b</S></Objs>\n",
  );
  equal(toHex(folder.read("raw")), toHex(input));
  equal(folder.text("text"), " Größe €😀 \r\n\r\n<a_x0041_&>\t\x7f\x1b\rb\r\r\n");
});

test("a last line needs no line end, and no input is no string", async ({ tee }) => {
  deepStrictEqual(stringsOf((await tee(["--powershell"], "a\nb\r")).stdout), ["a", "b\r"]);
  deepStrictEqual(documentsOf((await tee(["--powershell"])).stdout), [[]]);
});

test("line steps hold for the strings, and --to and --bom only for the files", async (folder) => {
  const args = ["--powershell", "--from=850", "--match=ö", "--to=utf-16", "log"];
  const { stdout } = await folder.tee(args, inPage("Größe\nno\n", 850));
  deepStrictEqual([stringsOf(stdout), toHex(folder.read("log"))], [["Größe"], toHex(utf16le("\ufeffGröße\n"))]);
});

test("a very long line is one string", async (folder) => {
  const line = "é_😀x".repeat(80_000);
  folder.write("in", `a\n${line}\r\nb\n${line}`);
  const strings = stringsOf((await folder.tee(["--powershell", "--input=in"])).stdout);
  deepStrictEqual(strings.map((string) => string === line || string), ["a", true, "b", true]);
});

test("binary data gives a whole document and a warning, or under strict a failure", async (folder) => {
  const input = bytes("PK\x03\x04", noise(5000));
  const { code, stdout, stderr } = await folder.tee(["--powershell", "raw"], input);
  match(stringsOf(stdout).join(), /\\x[89A-F][\dA-F]/);
  deepStrictEqual([code, toHex(folder.read("raw"))], [0, toHex(input)]);
  match(stderr, /standard output: binary data cannot be a PowerShell string/);
  const strict = await folder.tee(["--powershell", "--errors=strict"], input);
  equal(strict.code, 1);
  ok(stringsOf(stdout).join().startsWith(`${stringsOf(strict.stdout).join()}\\x`));
});

test("what cannot be decoded is reported, and the document is closed after a strict failure", async (folder) => {
  const input = bytes("a\nb", [0xff], "c\n");
  const escaped = await folder.tee(["--powershell", "--from=utf-8"], input);
  deepStrictEqual([escaped.code, stringsOf(escaped.stdout)], [0, ["a", "b\\xFFc"]]);
  match(escaped.stderr, /offset 3/);
  const strict = await folder.tee(["--powershell", "--from=utf-8", "--errors=strict"], input);
  deepStrictEqual([strict.code, stringsOf(strict.stdout)], [1, ["a", "b"]]);
});

test("the document is closed when another output ends the run", async (folder) => {
  Deno.mkdirSync(folder.path("folder"));
  const { code, stdout } = await folder.tee(["--powershell", "--output-error=exit", "folder"], "a\n");
  deepStrictEqual([code, stringsOf(stdout)], [1, []]);
});

test("the program's status is kept, and its errors stay out of the strings", async ({ tee }) => {
  const program = script('console.log("é"); console.error("oops"); Deno.exit(3)');
  const { code, stdout, stderr } = await tee(["--powershell", "--stderr", "--run", ...program]);
  deepStrictEqual([code, stringsOf(stdout), stderr], [3, ["é"], "oops\n"]);
});

test("nothing is written under -q, or if the program cannot start", async ({ tee }) => {
  equal((await tee(["--powershell", "-q", "log"], "a\n")).stdout, "");
  const { code, stdout } = await tee(["--powershell", "--run", "no-such-program"]);
  deepStrictEqual([code, stdout], [127, ""]);
});

test("tee's own reports are strings too", async (folder) => {
  folder.write("in", utf16le("\ufeffGröße\r\n"));
  for (
    const args of [["--inspect", "--input=in"], ["--check", "in"], ["--check", "--inspect", "in", "in"], ["--help"]]
  ) {
    const [plain, wrapped] = [await folder.tee(args), await folder.tee(["--powershell", ...args])];
    deepStrictEqual([wrapped.code, `${stringsOf(wrapped.stdout).join("\n")}\n`], [plain.code, plain.stdout]);
  }
});

test("what a --pipe command prints is decoded by itself, and joins the strings", async (folder) => {
  folder.write(
    "wide.ts",
    "await new Response(Deno.stdin.readable).bytes(); Deno.stdout.writeSync(Deno.readFileSync('wide'))",
  );
  folder.write("wide", utf16le("\ufeff日本\r\nlast"));
  const args = ["--powershell", "--from=850", "--pipe", `"${DENO}" run -R wide.ts`];
  const input = inPage("Größe\n", 850);
  deepStrictEqual(stringsOf((await folder.tee(args, input)).stdout), ["Größe", "日本", "last"]);
  deepStrictEqual(stringsOf((await folder.tee(["-q", ...args], input)).stdout), ["日本", "last"]);
});

posixTest("a --pipe command that echoes much cannot block tee, and no lines are mixed", async (folder) => {
  const lines = Array.from({ length: 40_000 }, (_, index) => `line ${index} é`);
  folder.write("in", lines.join("\n"));
  const { stdout, stderr } = await folder.tee(["--powershell", "--input=in", "--pipe", "cat"]);
  deepStrictEqual([stringsOf(stdout).sort(), stderr], [[...lines, ...lines].sort(), ""]);
});

posixTest("a pipe stays live, and a signal loses neither the last line nor the end", async (folder) => {
  const running = folder.start(["--powershell", "log"]);
  await running.write("one\ntw");
  await until(() => running.stdout.endsWith("</Objs>\n"));
  await folder.holds("log", "one\ntw");
  running.child.kill("SIGTERM");
  const { signal, stdout } = await running.ended();
  deepStrictEqual([signal, documentsOf(stdout)], ["SIGTERM", [["one"], ["tw"]]]);
});

posixTest("a reader that leaves ends tee as it does without the option", async (folder) => {
  const { stdout, stderr } = await folder.bash('yes | tee --powershell | head -c 9; echo " ${PIPESTATUS[1]}"');
  deepStrictEqual([stdout, stderr], ["#< CLIXML 141\n", ""]);
});

/** macOS does not tell what another process's standard output is. */
const parentTest = (name: string, body: (folder: Folder) => unknown) => testIf(IS_LINUX || IS_WINDOWS, name, body);
const LOCAL = { SSH_CONNECTION: "", SSH_TTY: "", CI: "" };

parentTest(
  "a PowerShell that reads the output gets strings, and one that does not lets UTF-8 through",
  async (folder) => {
    const [args, input] = [["--powershell", "--to=utf-16", "--exclude=no", "log"], inPage("Größe\r\nno\r\n", 850)];
    const read = await startUnder(folder, "pwsh", args, { reads: ["stdout"], env: LOCAL }).finish(input);
    deepStrictEqual(stringsOf(read.stdout), ["Größe"]);
    const passed = await startUnder(folder, "pwsh", args, { env: LOCAL }).finish(input);
    deepStrictEqual([passed.stdout, toHex(folder.read("log"))], ["Größe\r\n", toHex(utf16le("\ufeffGröße\r\n"))]);
    match(
      (await startUnder(folder, "pwsh", ["--powershell", "--version"], { env: LOCAL }).finish()).stdout,
      /^tee .*\n$/,
    );
  },
);

parentTest("through ssh the reader may be a PowerShell, unless the session is a terminal's or CI's", async (folder) => {
  const outputWith = async (more: Record<string, string>) => {
    const env = { ...LOCAL, SSH_CONNECTION: "::1 50000 ::1 22", ...more };
    return (await startUnder(folder, "pwsh", ["--powershell"], { env }).finish("é\n")).stdout;
  };
  deepStrictEqual(stringsOf(await outputWith({})), ["é"]);
  deepStrictEqual([await outputWith({ SSH_TTY: "/dev/pts/0" }), await outputWith({ CI: "true" })], ["é\n", "é\n"]);
});

parentTest("a file that is PowerShell's own output gets UTF-8, also from --pipe", async (folder) => {
  const args = [...TEE.slice(1), "--powershell", "-p", "--input=in", "--pipe", "echo piped"];
  folder.write("in", utf16le("\ufeffGröße\n"));
  folder.write(
    "job.ts",
    `await new Deno.Command(${JSON.stringify(TEE[0])}, ${JSON.stringify({ args })}).spawn().status`,
  );
  const shell = denoNamed(folder, IS_WINDOWS ? "powershell.exe" : "pwsh");
  const line = IS_WINDOWS
    ? ["cmd", "/c", ".\\powershell.exe run -A job.ts >out"]
    : ["sh", "-c", `"${shell}" run -A job.ts >out`];
  await folder.spawn(line, { ...LOCAL, SSH_CONNECTION: "::1 50000 ::1 22" }).finish();
  deepStrictEqual(folder.text("out").trim().split(/\s+/).sort(), ["Größe", "piped"]);
});

testIf(has("tmux"), "a terminal gets ordinary text", (folder) =>
  inTerminal(folder, async (terminal) => {
    folder.write("in", inPage("Die Größe wurde geändert\r\n", 850));
    await terminal.enter("tee --powershell --input in");
    await terminal.shows(/^Die Größe wurde geändert$/m);
  }));

/** A stream of one document, as for Windows PowerShell, and all that it has written. */
function oneDocument() {
  const written: Uint8Array[] = [];
  const splits: unknown[] = [];
  const stream = new ClixmlStream({ write: (part) => void written.push(part().slice()) }, {
    isLive: false,
    onSplitLine: () => splits.push(true),
  });
  return { stream, splits, output: () => text(bytes(...written)) };
}

Deno.test("the strings do not depend on where the input is cut", async () => {
  const input = bytes("é😀\r\n\r\r\na\rb\n\r");
  for (let cut = 0; cut <= input.length; cut++) {
    const { stream, output } = oneDocument();
    const writer = stream.newWriter();
    for (const part of [input.subarray(0, cut), input.subarray(cut)]) await writer.write(() => part);
    await writer.close!();
    await stream.close();
    deepStrictEqual(documentsOf(output()), [["é😀", "", "a\rb", "\r"]]);
  }
});

Deno.test("every character and every flaw is read as TextDecoder reads it", async () => {
  const { stream, output } = oneDocument();
  const all = Array.from({ length: 0x10800 }, (_, point) => String.fromCodePoint(point)).join("");
  const flaws = [[0xc0, 0x80], [0xe0, 0x80, 0x80], [0xed, 0xa0, 0x80], [0xf0, 0x80, 0x80, 0x80], [
    0xf4,
    0x90,
    0x80,
    0x80,
  ]];
  const input = bytes(all, "\u{10FFFF}", ...flaws, noise(20_000), [0xe2, 0x82]);
  const writer = stream.newWriter();
  await writer.write(() => input);
  await writer.close!();
  await stream.close();
  // The two differ only in how many U+FFFD a flaw is worth.
  const merged = (string: string) => string.replace(/\ufffd+/g, "\ufffd");
  ok(merged(stringsOf(output()).join("\n")) === merged(text(input).replace(/\r{0,2}\n/g, "\n")));
});

Deno.test("a line too long to hold is cut by another writer's, which is reported, and can be closed at once", async () => {
  const { stream, splits, output } = oneDocument();
  const [first, second] = [stream.newWriter(), stream.newWriter()];
  await first.write(() => bytes("x".repeat(300_000)));
  await second.write(() => bytes("other\n"));
  await first.write(() => bytes("x".repeat(300_000)));
  deepStrictEqual(stringsOf(output() + text(stream.takeEnding())).map(({ length }) => length), [299_997, 5, 300_000]);
  deepStrictEqual([splits.length, stream.takeEnding().length], [1, 0]);
});
