/**
 * `deno task fit` sets the numbers in wasm/src/prices.rs. Its trials come from Debian packages that neither train the
 * model nor measure it.
 */

import { resolveLocale } from "../../src/text/encodings/locales.ts";
import { fromCatalogues, type Messages, rarePages } from "../accuracy/messages.ts";
import type { Row } from "../accuracy/scoring.ts";
import { intruders, isAscii, mixed, quoters, type Trial, uniform } from "../accuracy/trials.ts";
import { encode } from "../convert.ts";
import { debianPackage } from "../model/packages.ts";
import { cacheFolder, filesUnder, ROOT, run } from "../shell.ts";
import { dump } from "./dump.ts";

const CATALOGUES = ["libgtk-3-common", "gimp-data", "git"];
const SOURCES = ["perl-modules-5.36", "vim-runtime", "libpython3.11-stdlib", "cmake-data"];
const TAGS =
  "de fr es pt-BR it nl sv fi da nb ca pl cs sk hu sl hr ro tr lt lv et ru uk bg el he ar th ja ko zh-CN zh-TW";
const [UTF16LE, UTF16BE] = [1200, 1201];

/** English source files with a few names and signs, as an editor on Windows would have saved them. */
async function sourceFiles(): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const name of SOURCES) {
    for (
      const path of filesUnder(await debianPackage(name), "").filter((it) =>
        /\.(pm|pod|vim|txt|py|cmake|rst)$/.test(it)
      )
    ) {
      const expected = Deno.readTextFileSync(path);
      const input = !isAscii(expected) && !/[\x80-\x9f]/.test(expected) && expected.length < 50_000 &&
        encode(expected, 1252);
      if (input) trials.push({ tag: path.split("/").at(-1)!, input, expected, isSaved: true });
    }
  }
  return trials;
}

/** Eight of a language's letters in a row, as a program lists them. They are no word in any page. */
function alphabets(messages: Messages): Trial[] {
  const letters = [...new Set(messages.lines.join("").match(/[^\0-\x7f\P{Ll}]/gu))].sort().join("");
  const lines = letters.match(/.{4,8}/g)?.map((part) => `Letters: ${part}`) ?? [];
  return uniform({ ...messages, lines }, 1).map((trial) => ({ ...trial, locale: trial.tag }));
}

const sets = await fromCatalogues(CATALOGUES, TAGS.split(" "), 400);
// An underscore marks a keyboard shortcut, and is not shown.
for (const set of sets) set.lines = set.lines.map((line) => line.replaceAll("_", ""));
const all = (make: (messages: Messages) => Trial[]): Trial[] => sets.flatMap(make);
const saved = (trials: Trial[]): Trial[] => trials.map((trial) => ({ ...trial, isSaved: true }));
const sources = await sourceFiles();
const english = {
  ...resolveLocale("en-GB"),
  tag: "en",
  lines: [...new Set(sources.flatMap((it) => it.expected.split("\n")))],
};
const singles = all((it) => uniform(it, 1));
const rows: Row[] = [
  ["Single lines", singles],
  ["Single lines, with the locale", singles.map((trial) => ({ ...trial, locale: trial.tag }))],
  ["Single lines of English, with a name or a sign", uniform(english, 1)],
  ["Lists of letters, with the locale", all(alphabets)],
  ["Three lines, ISO, KOI8, Mac or EUC", all((it) => uniform(it, 3, rarePages(it.ansi)))],
  ["Single lines of UTF-16", all((it) => uniform(it, 1, [UTF16LE, UTF16BE]))],
  ["Mixed logs", all((it) => mixed(it, 20))],
  ["One line after 500", all((it) => [...intruders(it, [it], 16), ...intruders(it, sets, 4)])],
  ["A foreign word after 500 lines", all((it) => quoters(it, sets, 12))],
  // A locale is mostly the right one.
  [
    "Three lines, with another locale",
    all((it) => uniform(it, 3).slice(0, 20)).map((trial) => ({ ...trial, locale: "en-US" })),
  ],
  ["Saved lines, ANSI", saved(all((it) => uniform(it, 2, [it.ansi])))],
  ["Saved lines, OEM", saved(all((it) => uniform(it, 10, [it.oem])))],
  ["Saved long files", saved(all((it) => uniform(it, 100)))],
  ["Saved mixed logs", saved(all((it) => mixed(it, 100)))],
  ["Saved source files", sources],
];
const path = `${cacheFolder("fit")}/trials`;
Deno.writeFileSync(path, dump(rows));
await run(["cargo", "run", "--release", "--example", "fit", path, "src/prices.rs"], { cwd: `${ROOT}/wasm` });
