/** Each guard, beside the working command that is most like it. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { toHex } from "../support/bytes.ts";
import { DENO, type Folder, has, IS_LINUX, linuxTest, posixTest, ROOT, shellWord, testIf } from "../support/command.ts";
import { snapshot, TEXT, WIDE } from "../support/files.ts";

const NAMES = ["a.txt", "B.txt", "c d.txt"];

function fill(folder: Folder) {
  NAMES.forEach((name, index) => folder.write(name, WIDE, index === 2 ? WIDE : ""));
  folder.write("run.sh", "#!/bin/sh\necho built\n");
  Deno.chmodSync(folder.path("run.sh"), 0o755);
  folder.write("empty");
  return snapshot(folder);
}

const ALL = "B.txt a.txt 'c d.txt'";

const REFUSED: [command: string, meant: string | null][] = [
  ["tee --inspect a.txt </dev/null", "tee --inspect --input a.txt"],
  ["tee --inspect json a.txt </dev/null", "tee --inspect=json --input a.txt"],
  ["tee --inspect *.txt </dev/null", `tee --check --inspect ${ALL}`],
  ["tee --repair a.txt </dev/null", "tee --in-place --backup --repair a.txt"],
  ["tee --repair a.txt <&-", "tee --in-place --backup --repair a.txt"],
  ["tee --repair a.txt new </dev/null", "tee -q --repair --input a.txt new"],
  ["tee -i --eol lf *.txt </dev/null", `tee --in-place --backup --eol lf ${ALL}`],
  ["tee -t utf-16be a.txt </dev/null", "tee --in-place --backup --to utf-16be a.txt"],
  ["tee --locale de a.txt </dev/null", "tee --check --locale de a.txt"],
  ["tee --powershell a.txt </dev/null", "tee --powershell --input a.txt"],
  ["tee --ignore-case a.txt </dev/null", "tee --in-place --backup --ignore-case a.txt"],
  ["tee --match ERROR a.txt </dev/null", "tee --match ERROR --input a.txt"],
  ["tee --exclude x *.txt </dev/null", "tee --exclude x --input B.txt"],
  ["tee --match ERROR new a.txt </dev/null", "tee -q --match ERROR --input a.txt new"],
  ["tee --repair a.txt </dev/null >empty", "tee --repair --input a.txt"],
  ["tee --timestamp new.log ./run.sh all </dev/null", "tee --timestamp new.log --run ./run.sh all"],
  ["tee --timestamp a.txt echo all </dev/null", "tee --timestamp -a a.txt --run echo all"],
  ["tee --repair a.txt test </dev/null", "tee -q --repair --input a.txt test"],
  ["tee --plain a.txt run.sh </dev/null", "tee --plain -a a.txt --run ./run.sh"],
  ["tee -t ./run.sh new.log </dev/null", "tee -t new.log --run ./run.sh"],
  ["tee --eol lf run.sh </dev/null", "tee --in-place --backup --eol lf run.sh"],
  ["tee -t a.txt <a.txt", "tee --in-place --backup -t a.txt"],
  ["tee -at new ./a.txt <a.txt", "tee --in-place --backup -t ./a.txt"],
  ["tee -t <a.txt >>a.txt", IS_LINUX ? "tee --in-place --backup -t a.txt" : null],
  ["tee -qa a.txt <a.txt", null],
  ["tee a.txt --run sort <a.txt", null],
  ["tee --input a.txt >>a.txt", null],
  ["tee -t --input a.txt a.txt", "tee --in-place --backup -t a.txt"],
  ["tee --input *.txt --eol lf", `tee --in-place --backup --eol lf ${ALL}`],
  ["tee --input a.txt B.txt 'c d.txt'", "tee --check a.txt B.txt 'c d.txt'"],
  ["tee -t --input ./*.txt all.log", "tee --in-place --backup -t ./B.txt ./a.txt './c d.txt'"],
];

for (const [command, meant] of REFUSED) {
  posixTest(`${command} is refused`, async (folder) => {
    const before = fill(folder);
    const { code, stdout, stderr } = await folder.bash(command, { LC_ALL: "C.UTF-8" });
    match(stderr, /^tee: .*\n$/);
    const suggested = /did you mean: (.*)/.exec(stderr)?.[1] ?? null;
    deepStrictEqual([code, stdout, suggested, snapshot(folder)], [1, "", meant, before]);
    if (meant) ok(!(await folder.bash(`${meant} </dev/null`)).stderr.includes("tee: "));
  });
}

const ALLOWED: [command: string, file: string, content: string | Uint8Array][] = [
  ["tee a.txt </dev/null", "a.txt", ""],
  ["tee -ip --output-error a.txt <a.txt", "a.txt", ""],
  ["tee -q a.txt </dev/null", "a.txt", ""],
  ["echo x | tee --inspect *.txt", "B.txt", "x\n"],
  ["tee -t a.txt <empty", "a.txt", ""],
  ["tee -at a.txt </dev/null", "a.txt", WIDE],
  ["tee --bom empty new </dev/null", "empty", "\ufeff"],
  ["tee -t a.txt --run echo x </dev/null", "a.txt", "x\n"],
  ["tee -t a.txt <B.txt", "a.txt", TEXT],
  ["tee -t --input B.txt a.txt </dev/null", "a.txt", TEXT],
  ["tee -t --input B.txt a.txt <a.txt", "a.txt", TEXT],
  ["tee -t --input 'c d.txt' a.txt B.txt", "a.txt", TEXT + TEXT],
  ["touch d.txt; tee -t --input B.txt a.txt 'c d.txt'", "a.txt", TEXT],
];

for (const [command, file, content] of ALLOWED) {
  posixTest(`${command} is carried out`, async (folder) => {
    fill(folder);
    const { code, stderr } = await folder.bash(command);
    deepStrictEqual([code, stderr, toHex(folder.read(file))], [0, "", toHex(content)]);
  });
}

posixTest("a wildcard is known again in any name of the path", async (folder) => {
  const { code, stderr } = await folder.bash(
    "for d in a b c; do mkdir $d; echo $d >$d/$d.log; done; tee --input */*.log",
  );
  match(stderr, /the 2 others that match \*\/\*\.log/);
  deepStrictEqual([code, folder.text("c/c.log")], [1, "c\n"]);
});

const TREE = "a.txt b.txt d/x.txt d/y.txt d/e/z.txt p.csv q.csv d/r.csv only.md";
const plant = (names: string) => `for f in ${names}; do mkdir -p "$(dirname "$f")"; echo "$f" >"$f"; done`;

const SEARCHES: [words: string, tree?: string][] = [
  ["**/*.txt"],
  ["**/*.txt new.log"],
  ["**/*.{txt,csv}"],
  ["**/*"],
  ["*.txt *.csv"],
  ["*.txt *.md"],
  ["*.csv d/*.txt"],
  ["a*.txt b*.txt", "a1.txt a2.txt b1.txt b2.txt c.txt"],
  ["a/*.txt b/*.txt", "a/1.txt a/2.txt b/3.txt b/4.txt c/5.txt"],
  ["$(find . -name '*.txt')"],
  ["$(find . -name '*.txt' | sort)"],
  ["$(find . -name '*.txt')", "q.txt a.txt z.txt m.txt"],
  ["$(find . -name '*.txt')", `${TREE} .hidden.txt .git/h.txt`],
  ["$(find . -maxdepth 2 -name '*.txt')"],
  ["$(find . -name '*.txt' -o -name '*.csv')"],
  ['$(find "$PWD/d" -type f)'],
];

for (const [words, tree = TREE] of SEARCHES) {
  // The bash of macOS has no globstar.
  linuxTest(`--input ${words} is refused among ${tree}`, async (folder) => {
    const { stdout, stderr } = await folder.bash(
      `${plant(tree)}; shopt -s globstar; tee -q -t --input ${words}; echo $?; cat ${tree}`,
    );
    match(stderr, /^tee: --input reads one file.*did you mean: tee --in-place --backup -q -t /);
    deepStrictEqual(stdout.trim().split("\n"), ["1", ...tree.split(" ")]);
  });
}

for (
  const outputs of ["out.txt out2.txt", "a.log b.log", "out.txt run.log", "out.txt a.log b.log", "out.txt sub/out.txt"]
) {
  posixTest(`a script may write ${outputs} again`, async (folder) => {
    const run = (text: string) => `echo ${text} >in.txt; tee -q --mkdir --input in.txt ${outputs}`;
    const { code, stderr } = await folder.bash(`set -e; ${run("old")}; ${run("new")}`);
    deepStrictEqual([code, stderr, folder.text(outputs.split(" ")[1]!)], [0, "", "new\n"]);
  });
}

posixTest("outputs that are alike are never refused, even if a wildcard gives them", async (folder) => {
  const { code, stderr } = await folder.bash("for n in 1 2; do echo $n >a.txt; tee -q --input a.txt b.txt c.txt; done");
  deepStrictEqual([code, stderr, folder.text("c.txt")], [0, "", "2\n"]);
});

for (const words of ["only.md p.csv q.csv", "a.txt b.txt d/x.txt", "a.txt b.txt p.csv"]) {
  posixTest(`--input ${words} overwrites files that no wildcard gives`, async (folder) => {
    const { code, stderr } = await folder.bash(`${plant(TREE)}; tee -q --input ${words}`);
    const [input, , output] = words.split(" ");
    deepStrictEqual([code, stderr, folder.text(output!)], [0, "", `${input}\n`]);
  });
}

testIf(IS_LINUX && has("script"), "at a terminal, the file is kept without waiting for a key", async (folder) => {
  const before = fill(folder);
  const { code, stdout } = await folder.bash("script -qec 'tee --repair a.txt' /dev/null");
  match(stdout, /a.txt: .* what you type; did you mean: tee --in-place --backup --repair a.txt/);
  deepStrictEqual([code, snapshot(folder)], [1, before]);
});

posixTest("with fewer permissions the guards hold through fstat, as they do on macOS", async (folder) => {
  const before = fill(folder);
  const tee = [DENO, "run", "-RW", `${ROOT}main.ts`].map(shellWord).join(" ");
  const commands = ["--input a.txt >>a.txt", "-t a.txt <a.txt", "-t a.txt </dev/null"];
  const { stderr } = await folder.bash(commands.map((command) => `${tee} ${command}`).join("\n"));
  match(stderr, /^(tee: .* is also the input.*\n){2}tee: .* would be emptied.*\n$/);
  deepStrictEqual(snapshot(folder), before);
});

const WARNED: [args: string, warning: RegExp | null][] = [
  ["--timestamp elapsed", /'elapsed' is taken as a file name; did you mean '--timestamp=elapsed'/],
  ["--timestamp %H:%M", /'--timestamp=%H:%M'/],
  ["--inspect json", /'--inspect=json'/],
  ["-t utf-8", /'--to utf-8'/],
  ["-at CP1252", /'--to CP1252'/],
  ["--timestamp=iso elapsed", null],
  ["--timestamp ./elapsed", null],
  ["--timestamp -- elapsed", null],
  ["-t utf-8.txt", null],
  ["-t mac", null],
  ["-t -q utf-8", null],
  ["-q --output-error warn", null],
];

for (const [args, warning] of WARNED) {
  posixTest(`${args} writes that file, ${warning ? "with" : "without"} a warning`, async (folder) => {
    const { code, stderr } = await folder.tee(args.split(" "), "x\n");
    match(stderr, warning ?? /^$/);
    match(folder.text(args.split(" ").at(-1)!), /x\n$/);
    equal(code, 0);
  });
}

posixTest("of two inputs the last is read, with a warning", async (folder) => {
  ["a", "b"].forEach((name) => folder.write(name, name));
  const { code, stdout, stderr } = await folder.tee(["--input", "a", "--input=b"]);
  match(stderr, /^tee: --input is given more than once, and only the last is read: b\n$/);
  deepStrictEqual([code, stdout], [0, "b"]);
});
