/** -r, and what a file needs besides the right characters if it is still to work. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { bytes, fromHex, type Input, toHex, utf16be, utf16le } from "../support/bytes.ts";
import { testCases } from "../support/cases.ts";
import { type Folder, has, IS_LINUX, posixTest, test, testIf } from "../support/command.ts";
import { snapshot, TEXT, WIDE } from "../support/files.ts";
import { inPage } from "../support/samples.ts";

testCases("trees");

function plant(folder: Folder, ...paths: string[]) {
  for (const path of paths) {
    Deno.mkdirSync(folder.path(path).replace(/[^/]*$/, ""), { recursive: true });
    folder.write(path, WIDE);
  }
}

const failing = async (folder: Folder, command: string) =>
  (await folder.bash(command)).stdout.match(/^\S+(?=: .* would change$)/gm);

test("-r names only the files that change or fail, and ends with the counts", async (folder) => {
  plant(folder, "d/e/wide", "d/.hidden", "d/.git/a", "d/e/.hg/a", "d/.svn/a");
  folder.write("d/plain", TEXT);
  folder.write("d/image", "GIF89a");
  const run = async (...args: string[]) => {
    const { code, stdout, stderr } = await folder.tee(["-r", "--no-ignore", ...args, "d", "d/e"]);
    return [code, (stdout + stderr).replaceAll("\\", "/").replace(/^(\S+): .*/gm, "$1")];
  };
  const names = "d/.hidden\nd/e/wide\n4 files: ";
  deepStrictEqual(await run("--check"), [
    1,
    `${names}2 would change, 0 would be refused, 1 would stay, 1 passed over\n`,
  ]);
  deepStrictEqual(await run("--in-place", "--backup"), [
    0,
    `${names}2 converted, 0 not converted, 1 unchanged, 1 passed over\n`,
  ]);
  deepStrictEqual(await run("--check", "-q"), [0, ""]);
  deepStrictEqual(["d/e/wide", "d/e/wide.bak", "d/.git/a"].map(folder.read).map(toHex), [TEXT, WIDE, WIDE].map(toHex));
});

test("a check of folders alone fails and names -r, and JSON under -r stays JSON", async (folder) => {
  plant(folder, "d/a");
  const { code, stdout } = await folder.tee(["--check", "d"]);
  deepStrictEqual([code, /-r enters/.test(stdout)], [1, true]);
  equal(JSON.parse((await folder.tee(["--check", "-r", "--inspect=json", "d"])).stdout).verdict, "changed");
});

posixTest("-r follows a link that is named, and none that it finds", async (folder) => {
  plant(folder, "d/a", "outside/b", ".git/c");
  const links = "ln -s ../outside d/folder; ln -s ../outside/b d/file; ln -s d named; mkfifo d/pipe";
  deepStrictEqual(await failing(folder, `${links}; tee --check -r named .git`), ["named/a"]);
});

// Deno 2.6 leaves such a name out of a folder's listing.
testIf(
  IS_LINUX && !Deno.version.deno.startsWith("2.6."),
  "a name that cannot be opened fails the run",
  async (folder) => {
    const { stdout, stderr } = await folder.bash("mkdir d; touch d/$'\\xe4'; tee --check -qr d; echo $?; rm -r d");
    deepStrictEqual([stdout, /its name is not UTF-8/.test(stderr)], ["1\n", true]);
  },
);

testIf(has("git"), "-r leaves what git ignores, by the rules of each repository", async (folder) => {
  plant(folder, "s/a", "s/a.log", "s/tracked.log", "s/build/b", "s/inner/c.log", "s/inner/c.tmp");
  folder.write(".gitignore", "*.log\nbuild/\n");
  folder.write("s/inner/.gitignore", "*.tmp\n");
  await folder.bash("git init -q; git add -f s/tracked.log; git init -q s/inner");
  const kept = ["s/a", "s/inner/c.log", "s/tracked.log"];
  deepStrictEqual(await failing(folder, "tee --check -r ."), kept);
  deepStrictEqual(await failing(folder, "GIT_DIR=.git GIT_INDEX_FILE=.git/index tee --check -r s"), kept);
  equal((await failing(folder, "tee --check -r --no-ignore s"))!.length, 6);
  const { code, stderr } = await folder.bash("tee --check -r s/build");
  deepStrictEqual([code, /git ignores all.*--no-ignore/.test(stderr)], [1, true]);
});

const WORDS = "Größe geändert";
const PADDING = "Zugriff verweigert, schöne Grüße\n".repeat(9000);

/** `@` stands for the name. `reader` prints the words, if it can read the file. */
const DECLARED: [file: string, text: string, old: string, fresh: string, reader?: string][] = [
  [
    "a.xml",
    `<?xml version="1.0" encoding='@'?><a>${WORDS}</a>`,
    "ISO-8859-1",
    "UTF-8",
    "xmllint --xpath 'string(/a)' a.xml",
  ],
  [
    "a.html",
    `<html><head><!-- ${
      "licence ".repeat(40_000)
    }--><meta http-equiv="Content-Type"\n content="text/html; charset=@"><p>${WORDS}`,
    "windows-1252",
    "utf-8",
    "xmllint --html --xpath 'string(//p)' a.html",
  ],
  ["a.jsp", `<%\x40 page contentType="text/html; charset=@" pageEncoding="@" %>${WORDS}`, "ISO-8859-1", "UTF-8"],
  ["a.tpl", `{include}<meta charset=@>${WORDS}`, "latin1", "utf-8"],
  ["a.py", `#!/bin/python\n# -*- coding: @ -*-\nprint("${WORDS}")\n`, "latin-1", "utf-8", "python3 -X utf8 a.py"],
  ["a.rb", `# encoding: @\nputs "${WORDS}"\n`, "Windows-1252", "UTF-8"],
  ["a.vim", `if 1\n  scriptencoding @\nendif " ${WORDS}\n" vim: set fenc=@:\n`, "latin1", "utf-8"],
  ["a.el", `; ${PADDING}; Local Variables:\n; coding: @-dos\n; End:\n`, "latin-1", "utf-8"],
  ["a.css", `\x40charset "@";\n/* ${WORDS} */`, "iso-8859-15", "utf-8"],
  [
    "a.po",
    `msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=@\\n"\n\nmsgid "a"\nmsgstr "${WORDS}"\n`,
    "CP1252",
    "UTF-8",
    "msgfmt -o - a.po | msgunfmt - | msgconv -t UTF-8",
  ],
  [
    "a.rc",
    `#pragma code_page(@)\n/* ${PADDING} */\n#pragma code_page(@)\nSTRINGTABLE { 1 "${WORDS}" }\n`,
    "1252",
    "65001",
    "x86_64-w64-mingw32-windres --preprocessor=cpp a.rc a.res && tr -d '\\0' <a.res | iconv -f latin1 -t utf-8",
  ],
];

for (const [file, text, old, fresh, reader] of DECLARED) {
  const declaring = (name: string) => text.replace(/@(?!charset| page)/g, name);
  test(`the declaration in ${file} is brought up to date`, async (folder) => {
    folder.write(file, inPage(declaring(old), 1252));
    const { code, stderr } = await folder.tee(["--in-place", file]);
    match(stderr, new RegExp(`^${file}: .*\\(.* ${old} -> ${fresh}\\)\n$`));
    deepStrictEqual([code, folder.text(file) === declaring(fresh)], [0, true]);
  });
  if (!reader) continue;
  testIf(has(reader.split(" ")[0]!), `${reader.split(" ")[0]} reads the converted ${file}`, async (folder) => {
    folder.write(file, inPage(declaring(old), 1252));
    match((await folder.bash(`tee --in-place ${file} && ${reader}`)).stdout, new RegExp(WORDS));
  });
}

const xml = (name: string, text = WORDS) => `<?xml version="1.0" encoding="${name}"?><a>${text}</a>\r\n`;
const DUMP = `/*!40101 SET NAMES utf8mb4 */;\nINSERT INTO t VALUES ('a:1:{i:0;s:7:\\"Größe\\";}');\n`;

const RESULTS: [what: string, file: string, args: string[], before: Input, after: Input][] = [
  ["ASCII in UTF-16", "a", [], utf16le(`\ufeff${xml("UTF-16", "a")}`), xml("UTF-8", "a")],
  ["XML to UTF-16", "a", ["--to=bigendianunicode"], xml("utf-8"), utf16be(`\ufeff${xml("utf-16")}`)],
  ["XML to a page", "a", ["--to=1252"], xml("UTF-8"), inPage(xml("WINDOWS-1252"), 1252)],
  [
    "XML that named nothing",
    "a",
    ["--to=1252"],
    xml("").replace(' encoding=""', ""),
    inPage(xml("windows-1252"), 1252),
  ],
  ["a BOM that overruled the meta", "a", [], "\ufeff<meta charset=latin1>é", "<meta charset=utf-8>é"],
  ["a false declaration in a file that passes", "a", [], xml("latin1"), xml("latin1")],
  ["ASCII under any name", "a", ["--eol=lf"], xml("latin1", "a"), xml("latin1", "a").replace("\r", "")],
  ["a quoted meta", "a.md", [], inPage(`${WORDS}: <meta charset=latin1>`, 1252), `${WORDS}: <meta charset=latin1>`],
  ["a dump of UTF-8 that a shell saved as UTF-16", "a.sql", [], utf16le(`\ufeff${DUMP}`), DUMP],
  ["a script keeps its BOM", "a.psm1", [], `\ufeff${TEXT}`, `\ufeff${TEXT}`],
  ["a script gets a BOM", "A.PSD1", [], WIDE, `\ufeff${TEXT}`],
  ["a script in ASCII gets none", "a.ps1", [], utf16le("\ufeffdir\r\n"), "dir\r\n"],
  ["a script in UTF-8 gets none", "a.ps1", ["--eol=crlf"], TEXT.replace("\r", ""), TEXT],
  ["--no-bom for a script", "a.ps1", ["--no-bom"], WIDE, TEXT],
  ["--to for a script", "a.ps1", ["--to=utf-8"], WIDE, TEXT],
  ["a registry file", "a.reg", ["--eol=lf"], WIDE, WIDE],
  ["a resource script", "a.rc", [], WIDE, WIDE],
  ["--bom for a resource script", "a.rc", ["--bom"], WIDE, `\ufeff${TEXT}`],
  ["a batch file in UTF-16", "a.cmd", [], WIDE, TEXT],
  ["CRs stay while nothing is asked of lines", "a", [], "a\rb\r", "a\rb\r"],
  ["each CR ends a row", "a", ["--plain"], "a\r\x1b[1mb\r", "a\rb\r"],
  ["a filter sees lines that end in CR", "a", ["--exclude=a", "--eol=crlf"], "a\rb\r", "b\r\n"],
  ["a CR beside an LF is no line end", "a", ["--plain"], "a\rb\n", "b\n"],
  ["--from-eol", "a", ["--from-eol=cr"], "a\rb\n", "a\nb\n"],
  ["--errors=translit", "a", ["--to=ascii", "--errors=translit"], "“Café”\n", '"Cafe"\n'],
];

for (const [what, file, args, before, after] of RESULTS) {
  test(`--in-place and --check agree on what must become of: ${what}`, async (folder) => {
    folder.write(file, before);
    const checked = await folder.tee(["--check", ...args, file]);
    const { code, stderr } = await folder.tee(["--in-place", ...args, file]);
    const changes = Number(toHex(before) !== toHex(after));
    deepStrictEqual([checked.code, code, snapshot(folder)], [changes, 0, { [file]: toHex(after) }], stderr);
  });
}

const BOUND: [file: string, text: string, reason: RegExp][] = [
  ["a.sql", `-- ${PADDING}/*!40101 SET NAMES latin1 */;`, /SET NAMES says latin1/],
  ["b.sql", "SET client_encoding = 'WIN1252';", /client_encoding/],
  ["a.tex", "\\usepackage[ansinew]{inputenc}", /inputenc/],
  ["a.isl", "[LangOptions]\nLanguageCodePage=1252", /LanguageCodePage/],
  ["a.dat", 'a:1:{i:0;s:5:"Größe";}', /serialized/],
  ["a.bat", "@echo off", /batch file/],
  ["a.reg", "REGEDIT4", /regedit/],
  ["a.rc", "STRINGTABLE", /no #pragma code_page/],
];

for (const [file, start, reason] of BOUND) {
  test(`the encoding is part of what ${file} means, so only --to converts it`, async (folder) => {
    const text = `${start}\n${TEXT}`;
    folder.write(file, inPage(text, 1252));
    const before = snapshot(folder);
    for (const mode of ["--check", "--in-place"]) {
      const { code, stdout, stderr } = await folder.tee([mode, file]);
      match(stdout + stderr, reason);
      deepStrictEqual([code, snapshot(folder)], [1, before]);
    }
    equal((await folder.tee(["--in-place", "--to=same", "--eol=lf", file])).code, 0);
    const { code, stderr } = await folder.tee(["--in-place", "-q", "--to=utf-8", file]);
    match(stderr, reason);
    deepStrictEqual([code, folder.text(file) === text.replaceAll("\r", "")], [0, true]);
  });
}

test("a header that a script sends is left, with a warning", async (folder) => {
  const text = `<?php header("Content-Type: text/html; charset=ISO-8859-1"); ?>\n${TEXT}`;
  folder.write("a.php", inPage(text, 1252));
  const { code, stderr } = await folder.tee(["--in-place", "-q", "a.php"]);
  match(stderr, /^tee: a.php: a Content-Type in it still says ISO-8859-1/);
  deepStrictEqual([code, folder.text("a.php")], [0, text]);
});

const BINARIES: Record<string, Input> = {
  "archive of ASCII": `070707${"0".repeat(70)}notes\0one\r\ntwo\r\n070707TRAILER!!!\0`,
  "Avro": bytes(`Obj\x01\x04\x16avro.schema${'{"type":"string"}'.repeat(4)}\0p`, [0xBC, 0xF0, 0xDD], "\nGb\b "),
  "git object": fromHex("78014bcac94f523064c8e00200113c02b3"),
  "key": fromHex("b4e6a1d3c8f0125bd0c2ceaa7fb9fe03"),
  "runs of one byte": fromHex(`04c0410d0030${"11".repeat(400)}adb5d63a`),
  "MP4": bytes([0, 0, 0, 0x18], "ftypmp42", [0, 0, 0, 0], "mp42isom", [0, 0, 0, 8], "free"),
};

test("small binary files that could pass for text are passed over", async (folder) => {
  Object.entries(BINARIES).forEach(([name, content]) => folder.write(name, content));
  const { code, stdout } = await folder.tee(["--check", "--eol=lf", ...Object.keys(BINARIES)]);
  deepStrictEqual([code, stdout.match(/: +binary .* passed over: binary$/gm)?.length], [0, 6], stdout);
});

test("--from forces a table with NULs for empty fields", async (folder) => {
  folder.write("a", inPage(`1\t\0\t${TEXT}`, 1252));
  await folder.tee(["--in-place", "--from=1252", "a"]);
  equal(folder.text("a"), `1\t\0\t${TEXT}`);
});

/** On Windows the machine's own code pages settle it. */
const DOUBTFUL = bytes("A ", [0xE0, 0xE8], "\n");

for (const [what, start] of [["by itself", ""], ["below lines in UTF-8", TEXT]] as const) {
  posixTest(`each --from that a refusal offers gives the reading shown, for a word ${what}`, async (folder) => {
    folder.write("a", start, DOUBTFUL);
    const { stderr } = await folder.tee(["--in-place", "a"]);
    match(stderr, new RegExp(`in line ${start.split("\n").length},`));
    const offers = [...stderr.matchAll(/'(\S+)' with (--from=[\w-]+)/g)];
    equal(offers.length, 2);
    for (const [, word, from] of offers) {
      folder.write("a", start, DOUBTFUL);
      const { code, stderr } = await folder.tee(["--in-place", from!, "a"]);
      deepStrictEqual([code, folder.text("a"), /mixed/.test(stderr)], [0, `${start}A ${word}\n`, start !== ""]);
    }
  });
}

posixTest("a refusal says so if its readings do not hold for the whole file", async (folder) => {
  folder.write("a", DOUBTFUL, utf16le("\ufeffhalf"), [0x41]);
  match((await folder.tee(["--in-place", "a"])).stderr, /; neither reads the whole file without --errors\n$/);
});

test("the other files of a run settle a doubt, even if they come later", async (folder) => {
  folder.write("a", DOUBTFUL);
  const others = [..."bcdefghijk"];
  others.forEach((name) => folder.write(name, inPage("Файл не найден, доступ запрещён\n", 1251)));
  match((await folder.tee(["--check", "a", ...others])).stdout, /^a: +1251 .* would change\nb: /);
  deepStrictEqual([(await folder.tee(["--in-place", "a", ...others])).code, folder.text("a")], [0, "A аи\n"]);
});

test("--keep-date keeps the time of modification", async (folder) => {
  folder.write("a", WIDE);
  Deno.utimeSync(folder.path("a"), 1e9, 1e9);
  await folder.tee(["--in-place", "--keep-date", "a"]);
  deepStrictEqual([folder.text("a"), Deno.statSync(folder.path("a")).mtime!.getTime()], [TEXT, 1e12]);
});

test("--from forces a DOS text with arrows", async (folder) => {
  const help = "Tasten:\r\n \x18 \x19 Zeile wählen\r\n \x1e \x1f Seite blättern\r\n \x11 \x10 Größe ändern\r\n";
  folder.write("a.hlp", inPage(help, 850));
  const { code } = await folder.tee(["--in-place", "--from=850", "a.hlp"]);
  deepStrictEqual([code, folder.text("a.hlp")], [0, help]);
});

test("many files are replaced together, and one failure among them stays its own", async (folder) => {
  const names = Array.from({ length: 150 }, (_, index) => `${100 + index}`);
  names.forEach((name) => folder.write(name, bytes(WIDE, utf16le(name))));
  folder.write("130.old", "taken");
  const { code, stderr } = await folder.tee(["--in-place", "--backup=.old", ...names]);
  deepStrictEqual([code, stderr.match(/^(tee: )?\d+/gm)], [1, names.with(30, "tee: 130")]);
  deepStrictEqual(names.filter((name) => folder.text(name) !== TEXT + name), ["130"]);
});

posixTest("a file that is in doubt and bound to its page gets both pieces of advice at once", async (folder) => {
  folder.write("a.bat", DOUBTFUL);
  const { stderr } = await folder.tee(["--in-place", "a.bat"]);
  const [, word, from, to] = /'(\S+)' with (--from=[\w-]+).*batch file.*; --to (\S+) converts/.exec(stderr)!;
  equal((await folder.tee(["--in-place", from!, "--to", to!, "a.bat"])).code, 0);
  equal(folder.text("a.bat"), `A ${word}\n`);
});
