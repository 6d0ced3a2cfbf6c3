import { deepStrictEqual, doesNotMatch, equal, match } from "node:assert/strict";
import { decode } from "../../scripts/convert.ts";
import { bytes, noise, toHex, utf16le } from "../support/bytes.ts";
import { type Folder, linuxTest, posixTest, script, test } from "../support/command.ts";
import { inPage, paragraph } from "../support/samples.ts";

const report = async (folder: Folder, input: Uint8Array) =>
  JSON.parse((await folder.tee(["--inspect=json"], input)).stdout);

test("the report has each run, BOM and line end, and files are still written", async (folder) => {
  const parts = [inPage(`start\n${paragraph("de")}`, 850), utf16le("\ufeff\x1b[1mżółć\r\r\n"), bytes("a\rcafé ☕\n")];
  const { stdout } = await folder.tee(["--inspect=json", "--locale=de", "out"], bytes(...parts));
  const { size, runs, boms, lineEnds, damage, fix, locale } = JSON.parse(stdout);
  const [first, second] = parts.map((part) => part.length) as [number, number];
  deepStrictEqual(runs.map(({ offset, size, encoding }: Record<string, unknown>) => [offset, size, encoding]), [
    [0, first, "850"],
    [first, second, "utf-16le"],
    [first + second, size - first - second, "utf-8"],
  ]);
  deepStrictEqual([runs[0].confidence, typeof runs[0].runnerUp, runs[1].sample], [
    "high",
    "string",
    "\\x1B[1mżółć\\r\\r\\n",
  ]);
  deepStrictEqual(boms, [{ encoding: "utf-16le", count: 1, offset: first }]);
  deepStrictEqual([lineEnds, damage, locale], [{ lf: 2, crlf: 3, crcrlf: 1, cr: 1 }, [], {
    ansi: 1252,
    oem: 850,
    console: 850,
  }]);
  match(fix, /^tee(\.exe)? -t --eol=crlf --locale de fixed.txt$/);
  equal(toHex(folder.read("out")), toHex(bytes(...parts)));
});

test("each kind of damage is named", async (folder) => {
  const damaged: [string, Uint8Array][] = [
    ["mojibake", bytes("GrÃ¶ÃŸe\n")],
    ["visible-bom", bytes("ï»¿key=1\n")],
    ["false-bom", bytes([0xff, 0xfe], "Hello World!\r\n")],
    ["translated-utf-16", bytes(utf16le("\ufeffone"), "\r\n\0")],
    ["clixml", bytes('#< CLIXML\r\n<Objs><S S="Error">x</S></Objs>')],
    ["question-marks", bytes("????? ????\n")],
    ["replacement-characters", bytes("caf\ufffd au lait\n")],
    ["undecodable", bytes(utf16le("\ufeffline\nhalf"), [0x41])],
    ["piped-binary", utf16le(`\ufeff${decode(noise(4000), { from: "437" })}`)],
    ["piped-binary", bytes(decode(noise(4000), { from: "ascii", errors: "replace" }).replaceAll("\ufffd", "?"))],
  ];
  for (const [kind, input] of damaged) {
    deepStrictEqual((await report(folder, input)).damage.map((it: { kind: string }) => it.kind), [kind]);
  }
});

test("clean, empty and binary input need no fix", async (folder) => {
  for (const [input, binary] of [[bytes("é\n"), false], [bytes(), false], [noise(5000), true]] as const) {
    const found = await report(folder, input);
    deepStrictEqual([found.fix, found.binary, found.size, found.damage], [null, binary, input.length, []]);
  }
});

test("the list of runs is bounded, and their count is not", async (folder) => {
  const { runs, runCount } = await report(
    folder,
    bytes(...Array(500).fill(bytes("narrow é line\r\n", utf16le("wide line\r\n")))),
  );
  deepStrictEqual([runs.length, runCount], [200, 1000]);
});

posixTest("the report for people escapes controls, and its fix works as typed", async (folder) => {
  folder.write("my log", "\x1b]0;x\x07 Gr├Â├ƒe\n");
  const { stdout } = await folder.tee(["--inspect", "--input", "my log"]);
  doesNotMatch(stdout.replaceAll("\n", ""), /\p{Cc}/u);
  match(stdout, /mojibake .* utf-8 was read as 850/);
  await folder.bash(/^Fix: +(.*)$/m.exec(stdout)![1]!);
  equal(folder.text("fixed.txt"), "\x1b]0;x\x07 Größe\n");
});

linuxTest("the fix names a redirected input, and never a file that exists", async (folder) => {
  ["fixed.txt", "fixed-2.txt"].forEach((name) => folder.write(name, utf16le("\ufeffold\n")));
  const { stdout } = await folder.bash("tee --inspect <fixed.txt");
  match(stdout, /^Fix: +tee -t --input fixed.txt fixed-3.txt\nMachine/m);
});

test("the fix says what it cannot undo, and that it needs the same pipe", async ({ tee }) => {
  const { stdout } = await tee(["--inspect"], utf16le("\ufeffcaf\ufffd au lait\n"));
  match(
    stdout,
    /^Fix: +\.{3} \| tee.* -t fixed.txt\n +It cannot undo: replacement-characters\n +In place of the dots/m,
  );
});

posixTest(
  "the fix for a pipe works once the dots are filled in, and in JSON it is the command alone",
  async (folder) => {
    folder.write("f", utf16le("\ufeffGröße\n"));
    for (const command of ["cat f | tee --inspect", "tee --inspect --input <(cat f)"]) {
      const { stdout } = await folder.bash(command);
      await folder.bash(/^Fix: +(.*)$/m.exec(stdout)![1]!.replace("...", "cat f"));
      equal(folder.text("fixed.txt"), "Größe\n");
      Deno.removeSync(folder.path("fixed.txt"));
    }
    equal((await report(folder, folder.read("f"))).fix, "tee -t fixed.txt");
  },
);

test("with --stderr, each stream of a program has its own report", async ({ tee }) => {
  const program = script(`console.log("é"); Deno.stderr.writeSync(new Uint8Array([${utf16le("oops\r\n")}]))`);
  const { encodings, stderr } = JSON.parse((await tee(["--inspect=json", "--stderr", "--run", ...program])).stdout);
  deepStrictEqual([encodings[0].encoding, stderr.encodings[0].encoding], ["utf-8", "utf-16le"]);
});
