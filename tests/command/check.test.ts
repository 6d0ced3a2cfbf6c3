import { deepStrictEqual, equal, match } from "node:assert/strict";
import { noise } from "../support/bytes.ts";
import { type Folder, posixTest, test } from "../support/command.ts";
import { snapshot, TEXT, WIDE } from "../support/files.ts";

const FILES = { "wide.txt": WIDE, "日本.txt": "a\nb\r\n", "old.sql": "GrÃ¶ÃŸe\n", empty: "", image: noise(5000) };

function fill(folder: Folder) {
  Object.entries(FILES).forEach(([name, content]) => folder.write(name, content));
  Deno.mkdirSync(folder.path("sub"));
  return [...Object.keys(FILES), "sub"];
}

test("--check prints one aligned line a file, and only reads", async (folder) => {
  const names = fill(folder);
  const before = snapshot(folder);
  const { code, stdout, stderr } = await folder.tee(["--check", ...names]);
  deepStrictEqual(stdout.split("\n"), [
    "wide.txt:  utf-16le  BOM     CRLF         no damage  would change",
    "日本.txt:  ascii     no BOM  CRLF+LF      no damage  would stay",
    "old.sql:   utf-8     no BOM  LF           mojibake   would stay",
    "empty:     empty     no BOM  no line end  no damage  would stay",
    "image:     binary    -       -            no damage  passed over: binary",
    "sub:       -         -       -            -          passed over: a folder; -r enters it",
    "",
  ]);
  deepStrictEqual([code, stderr, snapshot(folder)], [1, "", before]);
});

for (const options of [[], ["--to=same"], ["--to=same", "--eol=crlf"], ["--repair"], ["--to=utf-16"], ["--to=ascii"]]) {
  test(`--check ${options.join(" ")} foretells what --in-place does`, async (folder) => {
    const names = fill(folder);
    const before = snapshot(folder);
    const checked = await folder.tee(["--check", "--inspect=json", ...options, ...names]);
    const { stderr } = await folder.tee(["--in-place", ...options, ...names]);
    const after = snapshot(folder);
    const reports = checked.stdout.trimEnd().split("\n").map((line) => JSON.parse(line));
    deepStrictEqual(
      reports.map(({ file, verdict }) => [file, verdict === "changed", verdict === "refused"]),
      names.map((name) => [name, before[name] !== after[name], stderr.includes(`${name}: not converted`)]),
    );
    equal(checked.code, Number(reports.some(({ verdict }) => verdict === "changed" || verdict === "refused")));
  });
}

test("under -q only the files that fail are listed, on standard error", async (folder) => {
  const { code, stdout, stderr } = await folder.tee(["--check", "-q", ...fill(folder)]);
  deepStrictEqual([code, stdout, stderr], [1, "", "wide.txt:  utf-16le  BOM  CRLF  no damage  would change\n"]);
});

test("a missing file fails the check, and the others are still read", async (folder) => {
  folder.write("a", TEXT);
  const { code, stdout, stderr } = await folder.tee(["--check", "missing", "a"]);
  match(stderr, /^tee: missing: .*\n$/);
  match(stdout, /^a: +utf-8 /);
  deepStrictEqual([code, folder.list()], [1, ["a"]]);
});

test("JSON is one line of ASCII a file, with the fields of --inspect", async (folder) => {
  folder.write("größe😀", "é😀\x7f\n");
  const { stdout } = await folder.tee(["--check", "--inspect=json", "größe😀"]);
  match(stdout, /^[ -~]+\n$/);
  const { file, verdict, reason, ...report } = JSON.parse(stdout);
  const alone = await folder.tee(["--inspect=json", "--input=größe😀"]);
  match(alone.stdout, /^[ -~\n]+$/);
  deepStrictEqual([file, verdict, reason, report], ["größe😀", "unchanged", null, JSON.parse(alone.stdout)]);
  match(report.runs[0].sample, /^é😀/);
});

posixTest("with --inspect each file has a full report, and every Fix line can be run", async (folder) => {
  folder.write("-a b.txt", WIDE);
  folder.write("it's {1,2}", "GrÃ¶ÃŸe\n");
  const { stdout } = await folder.tee(["--check", "--inspect", "--", "-a b.txt", "it's {1,2}"]);
  match(stdout, /^File: +'-a b.txt'\nSize:[^]*In place: +would change\n\nFile: +.*\nSize:[^]*mojibake/);
  await folder.bash([...stdout.matchAll(/^Fix: +(.*)$/gm)].map(([, command]) => command).join("\n"));
  deepStrictEqual([folder.text("-a b.fixed.txt"), folder.text("it's {1,2}.fixed")], [TEXT, "Größe\n"]);
});

test("under --powershell the lines are CLIXML strings", async (folder) => {
  folder.write("ü", TEXT);
  const { stdout } = await folder.tee(["--check", "--powershell", "ü"]);
  match(stdout, /^#< CLIXML\n<Objs [^>]*><S>_x00FC_: +utf-8 [^<]*<\/S><\/Objs>\n$/);
});

posixTest("a reader that leaves ends --check without a word", async (folder) => {
  const { stdout, stderr } = await folder.bash(
    "touch f{1..3000}; tee --check --inspect f* | head -1; echo ${PIPESTATUS[0]}",
  );
  deepStrictEqual([stdout, stderr], ["File:       f1\n141\n", ""]);
});
