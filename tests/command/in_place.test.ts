/** What --in-place makes of a file's content. replacement.test.ts has what happens to the file itself. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { decode } from "../../scripts/convert.ts";
import { bytes, type Input, noise, toHex, utf16be, utf16le } from "../support/bytes.ts";
import { testCases } from "../support/cases.ts";
import { test } from "../support/command.ts";
import { snapshot, TEXT, WIDE } from "../support/files.ts";
import { inPage, paragraph } from "../support/samples.ts";

testCases("in-place");

const LF = TEXT.replaceAll("\r", "");
const RUSSIAN = paragraph("ru");
const TRANSLATED = bytes(utf16le("\ufeffone line"), "\r\n\0", utf16le("two lines"), "\r\n\0");
const LOSSY = decode(bytes(paragraph("zh-CN")), { from: "936", errors: "replace" }).replaceAll("\ufffd", "?");
const LONG = "same as before\n".repeat(100_000);

const CONVERSIONS: [what: string, args: string[], before: Input, after: Input, line: string][] = [
  ["UTF-16 to UTF-8", ["--eol=lf"], WIDE, LF, "utf-16le, CRLF -> utf-8, LF"],
  ["a code page", [], inPage(RUSSIAN, 866), RUSSIAN, "866, CRLF -> utf-8, CRLF"],
  ["a BOM goes", [], `\ufeff${LF}`, LF, "utf-8 with BOM, LF -> utf-8, LF"],
  ["a BOM comes", ["--bom"], "a\n", "\ufeffa\n", "ascii, LF -> utf-8 with BOM, LF"],
  ["a file of only a BOM", [], [0xff, 0xfe], "", "utf-16le, no line end -> utf-8, no line end"],
  ["a repair", ["--repair"], "GrÃ¶ÃŸe\n", "Größe\n", "utf-8, LF -> utf-8, LF (mojibake repaired, 12 -> 8 bytes)"],
  ["only the end goes", ["--drop-blank"], "a\n\n", "a\n", "ascii, LF -> ascii, LF (3 -> 2 bytes)"],
  ["a change after many chunks", ["--eol=lf"], `${LONG}a\r\n`, `${LONG}a\n`, "ascii, CRLF+LF -> ascii, LF"],
  [
    "same keeps UTF-16 and its BOM",
    ["--to=same", "--eol=lf"],
    utf16be(`\ufeff${TEXT}`),
    utf16be(`\ufeff${LF}`),
    "utf-16be with BOM, CRLF -> utf-16be with BOM, LF",
  ],
  ["same adds no BOM", ["--to=same", "--eol=lf"], utf16le(TEXT), utf16le(LF), "utf-16le, CRLF -> utf-16le, LF"],
  [
    "same keeps the BOM before ASCII",
    ["--to=same", "--eol=lf"],
    "\ufeffa\r\n",
    "\ufeffa\n",
    "utf-8 with BOM, CRLF -> utf-8 with BOM, LF",
  ],
  [
    "same obeys --no-bom",
    ["--to=SAME", "--no-bom"],
    WIDE,
    utf16le(TEXT),
    "utf-16le with BOM, CRLF -> utf-16le, CRLF",
  ],
  [
    "same keeps a code page",
    ["--to=same", "--eol=lf"],
    inPage(RUSSIAN, 866),
    inPage(RUSSIAN.replaceAll("\r", ""), 866),
    "866, CRLF -> 866, LF",
  ],
  [
    "same puts a mixed log into its main encoding",
    ["--to=same"],
    bytes(WIDE, "später\r\n"),
    bytes(WIDE, utf16le("später\r\n")),
    "mixed utf-16le+utf-8, CRLF -> utf-16le, CRLF",
  ],
];

for (const [what, args, before, after, line] of CONVERSIONS) {
  test(`--in-place converts and says so: ${what}`, async (folder) => {
    folder.write("a.txt", before);
    const { code, stdout, stderr } = await folder.tee(["--in-place", ...args, "a.txt"], "not read");
    deepStrictEqual([code, stdout, stderr], [0, "", `a.txt: ${line}\n`]);
    deepStrictEqual(snapshot(folder), { "a.txt": toHex(after) });
  });
}

const TOSS_UP = [0x41, 0x20, 0xe0, 0xe8, 10];
const TWO_READINGS = /guessed .* in line 1, at offset 2: it reads '..' with --from=\S+ and '..' with --from=\S+\n/;

/** On Windows the machine's own code pages would settle it. */
const LOCALE = Deno.build.os === "windows" ? ["--locale=pl"] : [];

const REFUSALS: [what: string, args: string[], content: Input, reason: RegExp][] = [
  ["a guess", LOCALE, TOSS_UP, TWO_READINGS],
  ["a guess, whatever --errors says", [...LOCALE, "--errors=replace"], TOSS_UP, TWO_READINGS],
  ["a guess that --locale leaves open", ["--locale=pl"], TOSS_UP, TWO_READINGS],
  ["a guess that --to cannot hold", [...LOCALE, "--to=ascii"], TOSS_UP, TWO_READINGS],
  [
    "a broken character at the end",
    [],
    bytes(WIDE, utf16le("half"), [0x41]),
    /not valid utf-16le at offset 82; --errors/,
  ],
  ["a character that is lacking late", ["--to=ascii", "--eol=crlf"], `${LONG}é\n`, /ascii lacks U\+00E9/],
  ["a line that the main encoding lacks", ["--to=same"], bytes(inPage(RUSSIAN, 866), "日本語\r\n"), /866 lacks/],
  ["a BOM for a code page", ["--to=same", "--bom"], inPage(RUSSIAN, 866), /866 has no BOM/],
  ["--from on a file that is UTF-8 by now", ["--from=1252"], TEXT, /reads as utf-8, not code page 1252/],
  ["--from on UTF-16", ["--from=latin1"], WIDE, /reads as utf-16le/],
  ["--from utf-16 on ASCII", ["--from=utf-16"], "even length\n", /reads as ascii/],
  ["UTF-16 that was written in text mode", [], TRANSLATED, /broken line ends; add --repair/],
  ["a repair that cannot restore all", ["--repair"], LOSSY, /lost characters .*; --errors/],
  ["a pattern that leaves nothing", ["--match", "other.txt"], TEXT, /no line would be left/],
];

for (const [what, args, content, reason] of REFUSALS) {
  test(`--in-place leaves the file, and --check says it would: ${what}`, async (folder) => {
    folder.write("a.txt", content);
    const { code, stderr } = await folder.tee(["--in-place", "-q", ...args, "a.txt"]);
    match(stderr, /^tee: a.txt: not converted: .*\n$/);
    match(stderr, reason);
    const checked = await folder.tee(["--check", ...args, "a.txt"]);
    match(checked.stdout, /would be refused/);
    deepStrictEqual([code, checked.code, snapshot(folder)], [1, 1, { "a.txt": toHex(content) }]);
  });
}

test("--from settles a guess, and --errors accepts a loss with a warning", async (folder) => {
  folder.write("guess", TOSS_UP);
  folder.write("loss", "é会\n");
  equal((await folder.tee(["--in-place", "--from=1251", "guess"])).code, 0);
  const { code, stderr } = await folder.tee(["--in-place", "-q", "--to=850", "--errors=replace", "loss"]);
  match(stderr, /^tee: loss: 1 character not in code page 850 replaced/);
  deepStrictEqual([code, snapshot(folder)], [0, { guess: toHex("A аи\n"), loss: "823f0a" }]);
});

const SECOND_CODES: [page: string, line: Input][] = [
  ["932", [0xed, 0x40, 0x87, 0x90]],
  ["950", [0xa2, 0xcc, 0xf9, 0xf9]],
  ["iso-2022-jp", "\x1b$@F|\x1b$BK\\\x1b(B\x1b(B"],
];

for (const [page, line] of SECOND_CODES) {
  test(`a file in ${page} keeps its own codes while its text stays, and its characters otherwise`, async (folder) => {
    const content = bytes(line, "\n");
    folder.write("a", content);
    for (const args of [["--to=same"], [`--to=${page}`], ["--to=same", "--eol=lf", "--repair"]]) {
      for (const mode of ["--check", "--in-place"]) {
        const { code, stderr } = await folder.tee([mode, `--from=${page}`, ...args, "a"]);
        deepStrictEqual([code, stderr, snapshot(folder)], [0, "", { a: toHex(content) }]);
      }
    }
    equal((await folder.tee(["--in-place", `--from=${page}`, "--to=same", "--eol=crlf", "a"])).code, 0);
    equal(decode(folder.read("a"), { from: page }), decode(bytes(line, "\r\n"), { from: page }));
  });
}

const BINARIES: Record<string, Input> = {
  noise: noise(5000),
  image: bytes([0x89], "PNG\r\n\x1a\n", noise(40)),
  "ASCII before an archive": bytes("#!/bin/sh\r\n".repeat(100_000), noise(5000)),
  "UTF-8 before a table of numbers": bytes(TEXT.repeat(1000), [...Array(30).keys()].flatMap((n) => [n, 65, 13, 10])),
};

for (const args of [["--eol=lf"], ["--from=latin1"], ["--errors=replace", "--to=utf-16"]]) {
  test(`binary files are passed over under ${args.join(" ")}, however late that shows`, async (folder) => {
    Object.entries(BINARIES).forEach(([name, content]) => folder.write(name, content));
    const before = snapshot(folder);
    const { code, stderr } = await folder.tee(["--in-place", ...args, ...Object.keys(BINARIES)]);
    deepStrictEqual([code, stderr.match(/: passed over: binary\n/g)?.length, snapshot(folder)], [0, 4, before], stderr);
  });
}

test("separators and escape sequences do not make a file binary", async (folder) => {
  const line = "\x1b[1m8=FIX.4.2\x019=178\x01 some more words in this line\x07\x0f, and a few others\x1f";
  folder.write("log", `${line}\r\n`);
  await folder.tee(["--in-place", "--eol=lf", "log"]);
  equal(folder.text("log"), `${line}\n`);
});

test("one file's failure does not stop the rest, and a folder is no failure", async (folder) => {
  Deno.mkdirSync(folder.path("sub"));
  folder.write("last", WIDE);
  const { code, stderr } = await folder.tee(["--in-place", "missing", "sub", "last"]);
  match(stderr, /^tee: missing: not converted: .*\ntee: sub: passed over: a folder; -r enters it\nlast: utf-16le/);
  deepStrictEqual([code, folder.list(), folder.text("last")], [1, ["last", "sub"], TEXT]);
  equal((await folder.tee(["--in-place", "sub", "last"])).code, 0);
});

test("a file that is named twice is converted once, and -q says nothing", async (folder) => {
  folder.write("-a", "x\n");
  const { code, stderr } = await folder.tee(["--in-place", "-q", "--timestamp=%Y", "./-a", "--", "-a"]);
  deepStrictEqual([code, stderr], [0, ""]);
  match(folder.text("-a"), /^\d{4} x\n$/);
});

test("damage that stays is named, with what --repair can do about it", async (folder) => {
  folder.write("garbled", "GrÃ¶ÃŸe\r\n");
  folder.write("lost", "caf\ufffd au lait\n");
  folder.write("wide", TRANSLATED);
  const converted = await folder.tee(["--in-place", "--eol=lf", "garbled", "lost"]);
  match(converted.stderr, /^garbled: .*\ntee: garbled: has damage that --repair would undo: mojibake\n$/);
  const { code, stderr } = await folder.tee(["--in-place", "--repair", "lost", "wide"]);
  match(stderr, /^tee: lost: has damage that --repair cannot undo: replacement-characters\nwide: .*\n$/);
  deepStrictEqual([code, folder.text("wide")], [0, "one line\r\ntwo lines\r\n"]);
});

const MISUSES: [string[], RegExp][] = [
  [["--in-place", "-a"], /'--append' does not go with '--in-place'/],
  [["--in-place", "--next", "b"], /'--next' does not go/],
  [["--in-place", "--pipe=cat"], /'--pipe' does not go/],
  [["--in-place", "--run", "cat"], /'--run' does not go/],
  [["--in-place", "--input=b"], /'--input' does not go.*by itself/],
  [["--check", "-p"], /'-p' does not go with '--check'/],
  [["--in-place", "--inspect"], /use '--check --inspect'/],
  [["--in-place", "--check"], /'--in-place' to convert, or '--check'/],
  [["--in-place=.bak"], /did you mean '--in-place --backup=.bak'/],
  [["-i.bak"], /did you mean '--in-place --backup=.bak'/],
  [["--inplace"], /did you mean '--in-place'/],
  [["-r"], /'--recursive' needs '--in-place' or '--check'/],
  [["--keep-date"], /'--keep-date' needs '--in-place'/],
  [["--check", "--no-ignore"], /'--no-ignore' needs '-r'/],
  [["--backup"], /'--backup' needs '--in-place'/],
  [["--in-place", "--backup="], /give a suffix/],
  [["--in-place", "--backup=old/"], /give a suffix/],
  [["--in-place", "--backup=numbered"], /give a suffix/],
  [["--in-place", "-t", "utf-16"], /did you mean '--to utf-16'/],
  [["--in-place", "--backup", ".orig"], /did you mean '--backup=.orig'/],
  [["--to=same"], /'same' needs --in-place/],
];

for (const [args, message] of MISUSES) {
  test(`${args.join(" ")} is refused, and no file is touched`, async (folder) => {
    folder.write("a", WIDE);
    const { code, stderr } = await folder.tee(["a", ...args], "x");
    match(stderr, /^tee: .*\n$/);
    match(stderr, message);
    deepStrictEqual([code, snapshot(folder)], [1, { a: toHex(WIDE) }]);
  });
}

test("without a file, the option for standard input is named", async ({ tee }) => {
  match((await tee(["--in-place"])).stderr, /needs a FILE.*'-t'/);
  match((await tee(["--check"])).stderr, /needs a FILE.*'--inspect'/);
});
