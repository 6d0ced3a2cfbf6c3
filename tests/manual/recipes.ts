/**
 * What each recipe of docs/recipes.md needs and must do. tests/command/manual.test.ts runs them on Linux, and
 * tests/wine/recipes.test.ts under Wine, as on a German Windows.
 */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { dirname } from "node:path";
import { bytes, type Input, noise, toHex, utf16le } from "../support/bytes.ts";
import { type Folder, ROOT } from "../support/command.ts";
import { inPage, paragraph } from "../support/samples.ts";
import { fencesOf } from "./markdown.ts";

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

export interface Recipe {
  /** Programs that stand_in.ts plays, with what each writes. One that writes nothing saves its input. */
  standIns?: Record<string, Input | null>;
  files?: Record<string, Input>;
  /** On Linux, these real programs are used, and not their stand-ins. */
  needs?: string[];
  /** A script for bash, in place of just running the file `recipe`. */
  around?: string;
  /** What standard error must match. By default it is empty. */
  says?: RegExp;
  check(folder: Folder, outcome: Outcome): void;
}

export const STAND_IN = `${ROOT}tests/manual/stand_in.ts`;

const TEXT = "Größe geändert\r\n";
const WIDE_TEXT = "Größe 日本 €\n";
const SERVED = Array.from({ length: 250_000 }, (_, index) => `request ${index}\n`).join("");

const holds = (files: Record<string, Input>) => (folder: Folder) => {
  for (const [name, content] of Object.entries(files)) equal(toHex(folder.read(name)), toHex(content), name);
};

const NOTES = {
  "notes/wide.txt": utf16le(`\ufeff${TEXT}`),
  "notes/old one.txt": inPage(paragraph("ru"), 866),
  "notes/sound.txt": TEXT,
  "notes/picture.txt": noise(999),
  "notes/below/ansi.txt": inPage(paragraph("pl"), 1250),
};
const CONVERTED_NOTES = {
  ...NOTES,
  "notes/wide.txt": TEXT,
  "notes/wide.txt.bak": NOTES["notes/wide.txt"],
  "notes/old one.txt": paragraph("ru"),
  "notes/below/ansi.txt": paragraph("pl"),
};

const LISTING: Recipe = {
  files: { "Größe 日本.txt": "" },
  // Wine may complain that it has no volume label to list.
  says: /^(wine: .*volume label.*\n)*$/,
  check: (folder) => match(folder.text("listing.txt"), / Größe 日本\.txt\r\n/),
};

export const RECIPES: Record<string, Recipe> = {
  "Save binary output": {
    standIns: { docker: noise(9999) },
    check: holds({ "image.tar": noise(9999), "docker.args": "save kibana" }),
  },
  "Pipe raw bytes between two programs": {
    standIns: { php: noise(999), mysql: null },
    check: holds({ "dump.sql": noise(999), "mysql.stdin": noise(999), "mysql.args": "shop" }),
  },
  "Append to a log in its own encoding": {
    standIns: { git: TEXT },
    files: { "deploy.log": utf16le("\ufeffold\r\n") },
    check: holds({ "deploy.log": utf16le(`\ufeffold\r\n${TEXT}`) }),
  },
  "Keep a clean, timestamped build log": {
    standIns: { dotnet: "10%\r\x1b[32mdone\x1b[0m\n" },
    files: { "dotnet.stderr": "warning\n" },
    says: /^warning\n$/,
    check(folder, { stdout }) {
      equal(stdout, "10%\r\x1b[32mdone\x1b[0m\n");
      const lines = folder.text("build.log").replace(/^\d{4}-\S+/gm, "TIME").split("\n");
      deepStrictEqual(lines.sort(), ["", "TIME done", "TIME warning"]);
    },
  },
  "Stop Python's `UnicodeEncodeError` in a pipe": {
    standIns: { python: WIDE_TEXT },
    needs: ["python"],
    files: { "hello.py": `print("${WIDE_TEXT.trim()}")` },
    // These give Python a locale that lacks the characters, as the ANSI page does.
    around: `export LC_ALL=C PYTHONCOERCECLOCALE=0 PYTHONUTF8=0; unset PYTHONIOENCODING
      python hello.py 2>&1 | grep -q UnicodeEncodeError && ./recipe`,
    check: holds({ "hello.txt": WIDE_TEXT }),
  },
  "Mend a garbled file": {
    files: { "broken.sql": "'GrÃ¶ÃŸe'\n" },
    says: /^[^\n]*broken\.sql: .*\n$/,
    check: holds({ "broken.sql": "'Größe'\n", "broken.sql.bak": "'GrÃ¶ÃŸe'\n" }),
  },
  "Convert a folder to UTF-8": {
    files: NOTES,
    says: /wide\.txt: utf-16le.* -> utf-8/,
    check: holds(CONVERTED_NOTES),
  },

  "Capture `cmd /u`": LISTING,
  "Capture `wsl`": { standIns: { wsl: bytes(utf16le(TEXT), TEXT) }, check: holds({ "distros.txt": TEXT + TEXT }) },
  "Capture a program that writes the ANSI page": {
    standIns: { python: inPage(TEXT, 1252) },
    check: holds({ "hello.txt": TEXT }),
  },
  "Feed a program OEM text": {
    standIns: { sort: null },
    files: { "names.txt": TEXT },
    check: holds({ "sort.stdin": inPage(TEXT, 850) }),
  },
  "Get a program's text into PowerShell": {
    standIns: { python: inPage("Größe: 5 €\r\n", 1252) },
    check: (_, { stdout }) => match(stdout, /^#< CLIXML\r?\n<Objs [^>]*><S>Gr_x00F6__x00DF_e: 5 _x20AC_<\/S><\/Objs>/),
  },
  "Remove blank lines": {
    standIns: { wmic: utf16le("\ufeffCaption\r\n\r\nWindows\r\n\r\n") },
    check: holds({ "system.txt": "Caption\r\nWindows\r\n" }),
  },
  "Find out what a program writes": {
    standIns: { wsl: utf16le(TEXT) },
    check: (_, { stdout }) => match(stdout, /utf-16le[^]*Fix: +tee\S* -t .*--run wsl -l -v/),
  },

  "Keep `/c` from becoming `C:/`": LISTING,

  "Keep a live, coloured screen and a clean log": {
    files: { "bin/cargo": "#!/bin/sh\ntest -t 1 && printf '10%%\\r\\033[32mFinished\\033[0m\\n'" },
    check: holds({ "build.log": "Finished\n" }),
  },
  "Check files before each commit": {
    needs: ["git"],
    files: { "work/-a note.txt": utf16le(`\ufeff${TEXT}`), "work/picture.png": noise(999) },
    around: `set -e; cd work; exec 2>&1
      export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
      commit() { git add . && git -c user.name=test -c user.email=test@example.com commit -q --allow-empty -m "$1"; }
      git init -q --template= && mkdir .git/hooks && cp ../recipe .git/hooks/pre-commit
      commit wrong || echo stopped
      tee --in-place --eol lf -- "-a note.txt"
      commit right && commit empty && git log --reverse --format=%s`,
    check: (_, { stdout }) => match(stdout, /-a note\.txt.*utf-16le[^]*\nstopped\n[^]*\nright\nempty\n$/),
  },
  "Rotate a log": {
    standIns: { server: SERVED },
    files: { "server.stderr": "failed\n" },
    check(folder, { stdout }) {
      const parts = folder.list().filter((name) => /^app-\d{8}-\d{6}\.aaa[a-z]$/.test(name)).map(folder.text);
      deepStrictEqual(parts.map((part) => part.split("\n").length - 1), [100_000, 100_000, 50_001]);
      ok(parts.join("") === stdout && stdout === `${SERVED}failed\n`);
    },
  },
  "Mask a secret": {
    standIns: { deploy: utf16le("GET /?token=\x1b[1mhunter2\x1b[0m&x=1 ok\n") },
    files: { "deploy.stderr": "bad token=hunter2\n" },
    check(folder, { stdout }) {
      deepStrictEqual([stdout, folder.text("deploy.log")], Array(2).fill("GET /?token=***&x=1 ok\nbad token=***\n"));
    },
  },
};

export const DOCUMENTED = fencesOf("docs/recipes.md");

/** The section of the page says where a recipe must work. */
export const SECTIONS = {
  anywhere: "On any system",
  windows: "On Windows",
  gitBash: "In Git Bash",
  unix: "In a Unix shell",
};

export function recipesUnder(...sections: string[]) {
  return DOCUMENTED.filter(({ section }) => sections.includes(section))
    .map(({ title, code }) => ({ title, code, ...RECIPES[title]! }));
}

/** Writes files that may be in folders, and may be run. */
export function lay(folder: Folder, files: Record<string, Input>) {
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(folder.path(name)), { recursive: true });
    Deno.writeFileSync(folder.path(name), bytes(content), { mode: 0o755 });
  }
}

export function prepare(folder: Folder, { files = {}, standIns = {} }: Recipe) {
  lay(folder, files);
  for (const [name, output] of Object.entries(standIns)) if (output !== null) folder.write(`${name}.stdout`, output);
}

export function verify(folder: Folder, { says = /^$/, check }: Recipe, outcome: Outcome) {
  equal(outcome.code, 0, outcome.stdout + outcome.stderr);
  match(outcome.stderr, says);
  check(folder, outcome);
}
