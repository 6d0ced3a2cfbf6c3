import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { OPTIONS } from "../../src/cli/arguments/options.ts";
import { DENO, IS_WINDOWS, posixTest, ROOT, test, testIf } from "../support/command.ts";

const MISTAKES: [string[], RegExp][] = [
  [["--apend"], /unrecognized option '--apend'; did you mean '--append'\?/],
  [["--tex"], /did you mean '--text'/],
  [["--time"], /did you mean '--timestamp'/],
  [["--color"], /'--color'; a program keeps its colours under '--tty --run'/],
  [["--rotate"], /'--rotate'; tee does not rotate/],
  [["--verbose"], /'--verbose'; try 'tee --help'/],
  [["--eol=unix"], /'--eol' \(valid: lf, crlf\)/],
  [["--to=ebcdic"], /'ebcdic'; --list-encodings/],
  [["--locale=klingon-KL"], /unknown locale/],
  [["-z"], /invalid option -- 'z'/],
  [["-T"], /did you mean '-t'/],
  [["-Append"], /'-Append'; did you mean '--append'/],
  [["-append"], /did you mean '--append'/],
  [["-FilePath", "x"], /'-FilePath'; give the file name by itself/],
  [["-Encoding", "utf8"], /'-Encoding'; use '--to'.*'--from'/],
  [["--encoding=utf8"], /use '--to'/],
  [["--append=yes"], /option '--append' doesn't allow an argument/],
  [["--to"], /option '--to' requires an argument/],
  [["--run"], /option '--run' requires an argument/],
  [["--output-error=w"], /ambiguous argument 'w'/],
  [["--output-error=quit"], /invalid argument 'quit'/],
  [["--errors=strikt"], /did you mean 'strict'/],
  [["--eol=cr"], /did you mean 'crlf'/],
  [["--inspect=xml"], /did you mean 'json'/],
  [["--to=utf-9"], /unknown encoding 'utf-9'; did you mean 'utf-8'/],
  [["--from=windows-1525"], /did you mean 'windows-125\d'/],
  [["--from=shiftjs"], /did you mean 'shift_jis'/],
  [["--to=auto"], /unknown encoding 'auto'/],
  [["--to=850", "--bom"], /850 has no BOM/],
  [["--locale=jp-JP"], /unknown locale 'jp-JP'; did you mean 'ja-JP'/],
  [["--stderr"], /needs '--run'/],
  [["--match=("], /invalid regular expression '\(': unterminated group/],
  [["--next", "--exclude", "\\p{Nope}"], /invalid regular expression/],
  [["--timestamp=%Q"], /invalid time format '%Q'/],
  [["--timestamp=elapse"], /did you mean 'elapsed'/],
  [["--input=missing"], /^tee: missing: /],
  [["--input=."], /Is a directory/],
  [["--input=kept"], /kept: is also the input/],
  [["--to", "a\nb"], /unknown encoding 'a\\nb'/],
];

for (const [args, message] of MISTAKES) {
  test(`${JSON.stringify(args)} gets one line, and no file is touched`, async (folder) => {
    folder.write("kept", "old");
    const { code, stdout, stderr } = await folder.tee(["kept", "new", ...args], "x");
    match(stderr, /^tee: [^\n]*\n$/);
    match(stderr, message);
    deepStrictEqual([code, stdout, folder.list(), folder.text("kept")], [1, "", ["kept"], "old"]);
  });
}

test("a file whose name starts with a dash gets advice of its own", async (folder) => {
  folder.write("-notes", "old");
  match((await folder.tee(["--check", "-notes"])).stderr, /write '.\/-notes' or put '--' before it/);
});

testIf(!IS_WINDOWS, "away from Windows, oem asks for --locale", async ({ tee }) => {
  match((await tee(["--from", "oem"])).stderr, /--locale/);
});

posixTest("the input is recognised through a link, and as standard output", async (folder) => {
  folder.write("in", "keep");
  const { stdout } = await folder.bash("ln in hard; tee --input in hard; echo $?; tee --input in >>in; echo $?");
  deepStrictEqual([stdout, folder.text("in")], ["1\n1\n", "keep"]);
});

test("--help names every option and fits three screens", async ({ tee }) => {
  const { code, stdout } = await tee(["-h", "--no-such-option"]);
  equal(code, 0);
  for (const { long, short } of OPTIONS) ok(stdout.includes(long ? `--${long}` : `-${short}`));
  const lines = stdout.trimEnd().split("\n");
  ok(lines.length <= 75 && lines.every((line) => line.length <= 80), stdout);
});

test("--version may be shortened", async ({ tee }) => {
  match((await tee(["--v"])).stdout, /^tee \(.*\) \d+\.\d+\.\d+\n$/);
});

test("--list-encodings shows every kind", async ({ tee }) => {
  const words = (await tee(["--list-encodings"])).stdout.split(/\s+/);
  for (const name of ["utf-8", "65001", "utf8bom", "1258", "869", "gb18030", "koi8-u", "oem"]) {
    ok(words.includes(name), name);
  }
});

test("byte mode works with the WASM file gone", async (folder) => {
  const copy = (path: string) => {
    if (Deno.statSync(ROOT + path).isFile) return Deno.copyFileSync(ROOT + path, folder.path(path));
    Deno.mkdirSync(folder.path(path));
    for (const { name } of Deno.readDirSync(ROOT + path)) copy(`${path}/${name}`);
  };
  ["deno.json", "main.ts", "mod.ts", "src"].forEach(copy);
  for (const entry of ["main.ts", "mod.ts"]) {
    const { stdout, stderr } = await folder.spawn([DENO, "run", "-A", entry, "-a", "out"]).finish("bytes");
    deepStrictEqual([stdout, stderr], ["bytes", ""]);
  }
});

test("without FFI permission it falls back on Deno's own I/O", async (folder) => {
  const { stdout, stderr } = await folder.spawn([DENO, "run", "-RW", `${ROOT}main.ts`, "--from=850", "out"]).finish([
    0x82,
    10,
  ]);
  deepStrictEqual([stdout, stderr, folder.text("out")], ["é\n", "", "é\n"]);
});
