/**
 * `deno task accuracy DIR...` measures on whatever it finds in these folders: messages in files named
 * like pl-PL.utf8.txt, labelled files like ru.koi8-r.txt, long texts like russian.utf8.txt, and
 * real files in trees/PROJECT/ENCODING/. Repair is
 * measured on a folder that has those in messages/, labelled/ and text/, and cases in mojibake/.
 * `--held-out=el,he` measures on Debian's message catalogues instead.
 *
 * `--no-peers` is quicker, `--only=REGEX` chooses rows, and `--misses` lists what tee got wrong.
 */

import { exists } from "../shell.ts";
import { labelledFiles, longTexts } from "./files.ts";
import { fromCatalogues, fromFolder, type Messages, rarePages } from "./messages.ts";
import { measureRepair } from "./repair.ts";
import { isChosen, printConfidence, printTable, type Row } from "./scoring.ts";
import { measureInPlace, treeFiles } from "./trees.ts";
import { intruders, mixed, type Trial, uniform } from "./trials.ts";

const [UTF16LE, UTF16BE] = [1200, 1201];
const CATALOGUES = ["coreutils", "libglib2.0-data", "libapt-pkg6.0", "apt", "dpkg"];

const tags = Deno.args.find((word) => word.startsWith("--held-out="))?.split("=")[1]?.split(",");
const folders = Deno.args.filter((word) => !word.startsWith("--"));
if (!tags && folders.length === 0) {
  throw new Error("Usage: deno task accuracy DIR... | --held-out=TAG,... [--no-peers] [--only=REGEX] [--misses]");
}
const sets = tags ? await fromCatalogues(CATALOGUES, tags, 1000) : folders.flatMap(fromFolder);
const all = (make: (messages: Messages) => Trial[]): Trial[] => sets.flatMap(make);
const withLocale = (trials: Trial[]): Trial[] => trials.map((trial) => ({ ...trial, locale: trial.tag }));

const trees = folders.flatMap(treeFiles);
if (isChosen("In place")) { for (const folder of folders) await measureInPlace(folder); }

await printTable("Files", [
  ["Files of trees, each by itself", trees],
  ["Labelled files, whole", folders.flatMap(labelledFiles)],
  ["Lines of long texts, ANSI or OEM", folders.flatMap((folder) => longTexts(folder, "windows"))],
  ["Lines of long texts, ISO, KOI8, Mac or EUC", folders.flatMap((folder) => longTexts(folder, "rare"))],
]);

const [singles, logs] = [all((it) => uniform(it, 1)), all((it) => mixed(it, 40))];
await printTable("Messages", [
  ["Single lines", singles],
  ["Single lines, with the locale", withLocale(singles)],
  ["Ten-line samples", all((it) => uniform(it, 10))],
  ["Ten-line samples, ISO, KOI8, Mac or EUC", all((it) => uniform(it, 10, rarePages(it.ansi)))],
  ["Single lines of UTF-16, no BOM", all((it) => uniform(it, 1, [UTF16LE, UTF16BE]))],
  ["Lines of mixed logs", logs],
  ["Lines of mixed logs, with the locale", withLocale(logs)],
  ["Lines of one long mixed log per locale", all((it) => mixed(it, Infinity))],
  ["One line after 500, in the locale's other page", all((it) => intruders(it, [it], 40))],
  ["One line after 500, from another locale", all((it) => intruders(it, sets.filter((other) => other !== it), 20))],
  ...(tags ?? []).map((tag): Row => [`Single lines, ${tag}`, singles.filter((trial) => trial.tag === tag)]),
]);

printConfidence([["Files of trees", trees], ["Single lines", singles]]);

if (isChosen("Repair")) {
  for (const folder of folders.filter((it) => exists(`${it}/messages`))) measureRepair(folder);
}
