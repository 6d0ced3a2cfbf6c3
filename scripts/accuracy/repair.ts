/**
 * Measures `--repair`. `deno run -A scripts/accuracy/repair.ts CORPUS` runs it alone, on a folder that
 * has `messages`, `text`, `labelled` and `mojibake` in it. `--misses` lists what went wrong.
 */

import { Buffer } from "node:buffer";
import { decode } from "../convert.ts";
import { exists, filesUnder, markdownTable, ROOT } from "../shell.ts";
import { labelledFiles } from "./files.ts";
import { fromFolder } from "./messages.ts";
import { fitsWithLosses, type Garbled, misread } from "./repair_trials.ts";
import { fromCases, isAscii } from "./trials.ts";

type Fate = "mended" | "left" | "worse";

const [UTF8, LATIN1, MAC_ROMAN, KOI8_R] = [65001, 28591, 10000, 20866];
const LOG_LINES = 40;
/** How many logs are made for each pair of encodings and each language. */
const LOGS = 4;

/** The pages of the matrix, each with the languages that are written in it. */
const WRITTEN: [page: number, tags: string[]][] = [
  [1251, ["ru-RU"]],
  [KOI8_R, ["ru-RU"]],
  [866, ["ru-RU"]],
  [1250, ["pl-PL", "cs-CZ", "hu-HU"]],
  [1253, ["el"]],
  [1254, ["tr-TR"]],
  [932, ["ja-JP"]],
  [936, ["zh-CN"]],
  [949, ["ko-KR"]],
  [950, ["zh-TW"]],
];
const WESTERN_READERS = [1252, LATIN1, 437, 850];
const NAMES: Record<number, string> = { [UTF8]: "UTF-8", [KOI8_R]: "KOI8-R" };

function repair(text: string, locale?: string): string {
  return decode(new TextEncoder().encode(text), { from: "utf-8", locale, repair: true });
}

function tellMiss(what: string, ...texts: string[]): void {
  if (Deno.args.includes("--misses")) console.error(what, ...texts.map((text) => JSON.stringify(text.slice(0, 100))));
}

/** Repairs `lines` as one stream. Lines that were right and stay so are not counted. */
function fates(lines: Garbled[], { locale, mayLose }: { locale?: string; mayLose?: boolean } = {}): Fate[] {
  const answers = repair(lines.map(({ garbled }) => `${garbled}\r\n`).join(""), locale).split("\r\n");
  return lines.flatMap(({ right, garbled }, index): Fate[] => {
    const answer = answers[index] ?? "";
    if (answer === right) return garbled === right ? [] : ["mended"];
    const fate = answer === garbled ? "left" : mayLose && fitsWithLosses(answer, right) ? "mended" : "worse";
    if (fate !== "mended") tellMiss(fate, garbled, answer, right);
    return [fate];
  });
}

function row(name: string, all: Fate[]): string[] {
  const share = (fate: Fate): string => `${(100 * all.filter((it) => it === fate).length / all.length).toFixed(2)}%`;
  return all.length > 0 ? [name, String(all.length), share("mended"), share("left"), share("worse")] : [];
}

function print(header: string[], rows: string[][]): void {
  const filled = rows.filter((cells) => cells.length > 0);
  if (filled.length > 0) console.log(`${markdownTable(header, filled)}\n`);
}

function linesOf(text: string): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim());
}

/** The fates of the lines of a few logs that are taken from all over `lines`. */
function logFates(lines: string[], written: number, readAs: number, mayLose = false): Fate[] {
  const stride = Math.floor(lines.length / LOGS);
  return Array.from({ length: LOGS }, (_, index) => index * stride).flatMap((start) => {
    const log = misread(lines.slice(start, start + Math.min(stride, 3 * LOG_LINES)), written, readAs, mayLose);
    return log.length < LOG_LINES ? [] : fates(log.slice(0, LOG_LINES), { mayLose });
  });
}

function measureLogs(texts: Map<string, string[]>): void {
  const of = (tags: string[], written: number, readers: number[], mayLose = false): Fate[] =>
    tags.flatMap((tag) =>
      readers.filter((page) => page !== written).flatMap((page) =>
        logFates(texts.get(tag) ?? [], written, page, mayLose)
      )
    );
  const legacy = WRITTEN.map(([page]) => page);
  const rows = WRITTEN.flatMap(([page, tags]): [string, Fate[]][] => [
    [`${NAMES[page] ?? page} read as 1252, Latin-1, 437 or 850`, of(tags, page, WESTERN_READERS)],
    [`${NAMES[page] ?? page} read as another of these`, of(tags, page, legacy)],
  ]);
  const tags = [...texts.keys()];
  const eastAsian = [["ja-JP", 932], ["zh-CN", 936], ["ko-KR", 949], ["zh-TW", 950]] as const;
  print(["Logs of 40 lines", "Garbled lines", "Mended", "Left", "Made worse"], [
    ...rows.map(([name, all]) => row(name, all)),
    row("All of the above", rows.flatMap(([, all]) => all)),
    row("UTF-8 read as 1252, 850, 1251, 866 or Mac Roman", of(tags, UTF8, [1252, 850, 1251, 866, MAC_ROMAN])),
    ...eastAsian.map(([tag, page]) => row(`UTF-8 read as ${page}, with losses`, of([tag], UTF8, [page], true))),
  ]);
}

function measureSingleLines(corpus: string): void {
  const sets = fromFolder(`${corpus}/messages`);
  const singles = (pairsOf: (ansi: number, oem: number) => number[][], hasLocale = false): Fate[] =>
    sets.flatMap(({ tag, lines, ansi, oem }) =>
      pairsOf(ansi, oem).flatMap(([written, readAs]) => misread(lines.filter((it) => !isAscii(it)), written!, readAs!))
        .flatMap((line) => fates([line], { locale: hasLocale ? tag : undefined }))
    );
  const swaps = (ansi: number, oem: number): number[][] => ansi === oem ? [] : [[ansi, oem], [oem, ansi]];
  print(["Single lines", "Garbled lines", "Mended", "Left", "Made worse"], [
    row("UTF-8 read as 850 or 866", singles(() => [[UTF8, 850], [UTF8, 866]])),
    row("UTF-8 read as 1251 or 1252", singles(() => [[UTF8, 1251], [UTF8, 1252]])),
    row("ANSI read as OEM, or the reverse", singles(swaps)),
    row("The same, with the locale", singles(swaps, true)),
  ]);
}

function measureRightText(corpus: string): void {
  const read = (folder: string): string[] =>
    filesUnder(`${corpus}/${folder}`, ".utf8.txt").map((path) => Deno.readTextFileSync(path));
  const sets = {
    "Messages": read("messages"),
    "Long texts": read("text"),
    "Labelled files": labelledFiles(`${corpus}/labelled`).map(({ expected }) => expected),
  };
  const rows = Object.entries(sets).filter(([, texts]) => texts.length > 0).map(([name, texts]) => {
    const files = texts.map((text) => linesOf(text).map((right) => ({ right, garbled: right })));
    const lines = files.flat().filter(({ right }) => !isAscii(right));
    const changed = [files, lines.map((line) => [line])].map((streams) => streams.flatMap((it) => fates(it)).length);
    return [name, lines.length, ...changed].map(String);
  });
  print(["Right text", "Lines not ASCII", "Changed in whole files", "Changed one by one"], rows);
}

function measureCases(corpus: string): void {
  const rows = ["synthetic", "language-names", "negative"].map((name) => {
    const path = `${corpus}/mojibake/${name}.json`;
    const cases = exists(path) ? fromCases(path) : [];
    const wrong = cases.map(({ input, expected }) => [repair(new TextDecoder().decode(input)), expected])
      .filter(([answer, expected]) => answer !== expected);
    wrong.forEach((texts) => tellMiss(name, ...texts));
    return cases.length > 0 ? [`${name}.json`, String(cases.length), String(cases.length - wrong.length)] : [];
  });
  const { captures }: { captures: { text: string; bytes: string; lossless: boolean }[] } = JSON.parse(
    Deno.readTextFileSync(`${ROOT}/tests/powershell.json`),
  );
  const recordings = (name: string, isLossless: boolean): string[] => {
    const all = captures.filter(({ lossless }) => lossless === isLossless);
    const right = all.filter(({ text, bytes }) => {
      const input = Buffer.from(bytes, "hex");
      const [answer, known] = [decode(input, { repair: true }), `${text}${decode(input)}\ufffd`];
      return isLossless ? answer === text : [...answer].every((character) => known.includes(character));
    });
    return [name, String(all.length), String(right.length)];
  };
  print(["Cases", "Count", "Right"], [
    ...rows,
    recordings("PowerShell recordings with nothing lost, back exactly", true),
    recordings("The other recordings, with nothing invented", false),
  ]);
}

/** Prints the tables. `corpus` has the folders that the top of this file names. */
export function measureRepair(corpus: string): void {
  const texts = new Map(fromFolder(`${corpus}/messages`).map(({ tag, lines }) => [tag, lines]));
  // The messages have no Greek.
  const greek = filesUnder(`${corpus}/text`, "greek.utf8.txt").flatMap((path) => linesOf(Deno.readTextFileSync(path)));
  measureLogs(texts.set("el", greek));
  measureSingleLines(corpus);
  measureRightText(corpus);
  measureCases(corpus);
}

if (import.meta.main) {
  const corpus = Deno.args.find((word) => !word.startsWith("--"));
  if (!corpus) throw new Error("Usage: deno run -A scripts/accuracy/repair.ts CORPUS [--misses]");
  measureRepair(corpus);
}
