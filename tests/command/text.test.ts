import { deepStrictEqual, equal, match } from "node:assert/strict";
import { bytes, noise, toHex, utf16be, utf16le, utf32be, utf32le } from "../support/bytes.ts";
import { IS_WINDOWS, posixTest, sleep, test, until } from "../support/command.ts";
import { inPage, paragraph } from "../support/samples.ts";

const NAMES: [string, Uint8Array][] = [
  ["UTF8NoBOM", bytes("é")],
  ["65001", bytes("é")],
  ["utf_16-LE", utf16le("é")],
  ["1201", utf16be("é")],
  ["BigEndianUnicode", utf16be("\ufeffé")],
  ["utf-32", utf32le("\ufeffé")],
  ["bigendianutf32", utf32be("\ufeffé")],
  ["IBM850", bytes([0x82])],
  ["Windows-1250", bytes([0xe9])],
  ["ISO_8859-15", bytes([0xe9])],
  ["macintosh", bytes([0x8e])],
  ["gbk", bytes([0xa8, 0xa6])],
  ["euc-jp", bytes([0x8f, 0xab, 0xb1])],
];

for (const [name, encoded] of NAMES) {
  test(`${name} works in both directions`, async ({ tee }) => {
    equal(toHex((await tee(["--to", name], "é")).raw), toHex(encoded));
    equal((await tee([`--from=${name}`], encoded)).stdout, "é");
  });
}

test("--locale sets ansi, default, oem and console", async (folder) => {
  await folder.tee([
    "--locale=ru",
    ...["ansi", "default", "oem", "console"].flatMap((name) => ["--next", "--to", name, name]),
  ], "я");
  deepStrictEqual(["ansi", "default", "oem", "console"].map((name) => toHex(folder.read(name))), [
    "ff",
    "ff",
    "ef",
    "ef",
  ]);
});

test("--bom and --no-bom overrule the name, and an empty output still gets its BOM", async (folder) => {
  await folder.tee(["--bom", "a", "--next", "--no-bom", "--to=utf-16", "b"], "x");
  await folder.tee(["--to=unicode", "c"]);
  deepStrictEqual(["a", "b", "c"].map((name) => toHex(folder.read(name))), ["efbbbf78", "7800", "fffe"]);
});

posixTest("standard output that continues a file gets no second BOM", async (folder) => {
  await folder.bash("printf a | tee --to utf-16 >out; printf b | tee --to utf-16 >>out");
  equal(toHex(folder.read("out")), "fffe61006200");
});

test("undecodable bytes follow --errors, and are reported once with a count and an offset", async ({ tee }) => {
  const input = bytes("ab", [0xff], "c", [0xe2, 0x82]);
  const escaped = await tee(["--from=utf-8"], input);
  deepStrictEqual([escaped.code, escaped.stdout], [0, "ab\\xFFc\\xE2\\x82"]);
  match(escaped.stderr, /^tee: 3 bytes .* offset 2\n$/);
  const replaced = await tee(["--from=utf-8", "--errors=replace", "--to=ascii"], input);
  equal(replaced.stdout, "ab?c?");
  match(replaced.stderr, /^tee: 3 bytes .* offset 2\n$/);
  const strict = await tee(["--from=utf-8", "--errors=strict", "--plain"], input);
  deepStrictEqual([strict.code, strict.stdout], [1, "ab"]);
  match(strict.stderr, /^tee: .* offset 2\n$/);
});

test("an unencodable character is reported at its offset in the input", async ({ tee }) => {
  const { stdout, stderr } = await tee(["--to=850", "a", "b"], utf16le("\ufeffab会😀"));
  equal(stdout, "ab\\u{4F1A}\\u{1F600}");
  match(stderr, /^tee: 2 characters .* U\+4F1A at offset 6\n$/);
});

test("a strict failure ends only the outputs that it concerns", async (folder) => {
  const running = folder.start([
    "-q",
    "--errors=strict",
    "--to=ascii",
    "narrow",
    "--next",
    "-t",
    "text",
    "--next",
    "raw",
  ]);
  await running.write("café\n");
  await folder.holds("text", "café\n");
  equal((await running.finish("more\n")).code, 1);
  deepStrictEqual(["narrow", "text", "raw"].map(folder.text), ["caf", "café\nmore\n", "café\nmore\n"]);
});

test("a character that a pause splits comes out whole", async (folder) => {
  for (const input of [bytes("a€b😀\n"), utf16le("\ufeffa€b😀\n"), utf16le("a€b😀\n"), utf32be("\ufeffa€b😀\n")]) {
    const running = folder.start(["-t", "out"]);
    await folder.holds("out", "");
    for (const byte of input) await running.write([byte]).then(() => sleep(60));
    const { stdout, stderr } = await running.finish();
    deepStrictEqual([stdout, stderr], ["a€b😀\n", ""]);
  }
});

test("a prompt with no line end shows, in any encoding", async (folder) => {
  const prompts = [
    ["> ", 65001],
    ["Größe ändern? ", 850],
    ["Продолжить", 866],
    ["続行しますか", 932],
    ["Name: ", 1200],
    ["是否继续", 1200],
  ] as const;
  for (const [prompt, page] of prompts) {
    const running = folder.start(["-t"]);
    await running.write(inPage(prompt, page));
    await until(() => running.stdout === prompt, prompt);
    await running.finish();
  }
});

test("binary input reaches every output unchanged, with one notice", async (folder) => {
  const tar = bytes("notes.txt", new Uint8Array(503), "text\r\n", new Uint8Array(1018));
  for (
    const input of [
      noise(700_000),
      tar,
      bytes("%PDF-1.7\r\n\r\n", [0xe2, 0xe3]),
      bytes("P6\n2 2\n255\n", noise(900)),
      bytes([0xde, 0x12, 4, 0x95], new Uint8Array(12), "strings\0".repeat(200)),
    ]
  ) {
    const { raw, stderr } = await folder.tee(
      ["--to=utf-16", "--timestamp", "a", "--next", "--repair", "--eol=lf", "b"],
      input,
    );
    deepStrictEqual([raw, folder.read("a"), folder.read("b")].map(toHex), Array(3).fill(toHex(input)));
    match(stderr, /^tee: the input is binary[^\n]*\n$/);
  }
});

test("names with NUL between them are text", async ({ tee }) => {
  const names = "./a\0./größe.txt\0./b/c\0";
  const { raw, stderr } = await tee(["--to=utf-16le"], names);
  deepStrictEqual([toHex(raw), stderr], [toHex(utf16le(names)), ""]);
});

test("a toss-up is told once, with the options that settle it", async ({ tee }) => {
  const input = bytes([0xe8], "\n", [0xe8], "\n");
  // On Windows the machine's own code pages settle it.
  if (!IS_WINDOWS) {
    match((await tee(["-t"], input)).stderr, /^tee: guessed .* with --from=\S+; for a mixed log, try --locale\n$/);
  }
  equal((await tee(["--from=1252"], input)).stderr, "");
  const { stderr } = await tee(["-t", "--locale=pl"], bytes("A ", [0xe0, 0xe8], "\n"));
  match(stderr, /^tee: guessed .* at offset 2: it reads '..' with --from=\S+ and '..' with --from=[\w-]+\n$/);
});

posixTest("a regular file is judged whole, as --input and as standard input, and a pipe is not", async (folder) => {
  const content = `и\n${"filler\n".repeat(20_000)}${paragraph("ru")}`;
  folder.write("in", inPage(content, 1251));
  for (const line of ["tee -t --input in", "tee -t <in"]) {
    const { stdout, stderr } = await folder.bash(line);
    deepStrictEqual([stdout === content, stderr], [true, ""], line);
  }
  match((await folder.bash("cat in | tee -t")).stderr, /guessed/);
});

test("a file as people save it gives the same text as the clean one", async ({ tee }) => {
  const crlf = paragraph("pl");
  const clean = crlf.replaceAll("\r\n", "\n");
  const forms = [bytes, utf16le, utf16be, utf32le, utf32be].flatMap((
    encode,
  ) => [encode(crlf), encode(`\ufeff${clean}`)]);
  for (const input of [...forms, inPage(crlf, 1250), inPage(clean, 852), bytes(crlf.replaceAll("\r", "\r\r"))]) {
    const { stdout, stderr } = await tee(["-t", "--eol", "lf"], input);
    deepStrictEqual([stdout, stderr], [clean, ""]);
  }
});

test("--input, -q, --mkdir and --sync", async (folder) => {
  folder.write("in", utf16le("é\n"));
  const { code, stdout } = await folder.tee(["-qt", "--input=in", "--mkdir", "--sync", "a/b/out"], "ignored");
  deepStrictEqual([code, stdout, folder.text("a/b/out")], [0, "", "é\n"]);
});
