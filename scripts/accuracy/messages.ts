/** The text to measure on: real messages, by locale. */

import { findLocale, type Locale, resolveLocale } from "../../src/text/encodings/locales.ts";
import { catalogue, debianPackage } from "../model/packages.ts";
import { withSeparateTones } from "../model/spellings.ts";
import { seededRandom } from "../random.ts";
import { filesUnder } from "../shell.ts";

export interface Messages extends Locale {
  tag: string;
  /** In their own order, without line ends. */
  lines: string[];
}

/** By ANSI page: the other pages in which people have text in the same languages. */
const RARE_PAGES: Record<number, number[]> = {
  932: [51932, 50220],
  936: [54936],
  1250: [28592, 10029, 28606],
  1251: [20866, 21866, 28595, 10007],
  1252: [28605, 10000],
  1253: [28597],
  1254: [28599, 28593],
  1255: [28598],
  1256: [28596],
  1257: [28603, 28594, 28600],
};

export function rarePages(ansi: number): number[] {
  return RARE_PAGES[ansi] ?? [];
}

/** The files named like pl-PL.utf8.txt. */
export function fromFolder(folder: string): Messages[] {
  return filesUnder(folder, ".utf8.txt").flatMap((path) => {
    const tag = /([^/]*)\.utf8\.txt$/.exec(path)![1]!;
    const locale = findLocale(tag);
    if (!locale) return [];
    return [{ tag, ...locale, lines: Deno.readTextFileSync(path).split(/\r?\n/).filter((line) => line.trim()) }];
  });
}

/** About `count` lines for each of `tags` from the message catalogues of these Debian packages. */
export async function fromCatalogues(packages: string[], tags: string[], count: number): Promise<Messages[]> {
  const folders: string[] = [];
  for (const name of packages) folders.push(await debianPackage(name));
  return tags.map((tag) => {
    const paths = folders.flatMap((folder) => filesUnder(`${folder}/usr/share/locale/${tag.replace("-", "_")}`, ".mo"));
    const text = paths.flatMap(catalogue).map(({ translation }) => translation).join("\n").normalize();
    const all = [...new Set((tag === "vi" ? withSeparateTones(text) : text).split("\n"))].filter((line) =>
      /^\P{Cc}+$/u.test(line)
    );
    const random = seededRandom(1);
    return { tag, ...resolveLocale(tag), lines: all.filter(() => random.below(all.length) < count) };
  });
}
