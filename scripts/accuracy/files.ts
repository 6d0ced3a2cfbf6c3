/** Trials that are whole files: labelled ones as they are, and long texts in each page of their language. */

import { resolveLocale } from "../../src/text/encodings/locales.ts";
import { decode, encode } from "../convert.ts";
import { TEXT_LANGUAGES } from "../languages.ts";
import { filesUnder } from "../shell.ts";
import { rarePages } from "./messages.ts";
import type { Trial } from "./trials.ts";

/** Files named like `ru.koi8-r.txt`. The right text is what the named encoding gives. */
export function labelledFiles(folder: string): Trial[] {
  return filesUnder(folder, ".txt").flatMap((path) => {
    const [, tag, from] = /\/([a-z]{2}\.((?!utf8\.)[\w-]+))\.txt$/.exec(path) ?? [];
    if (!tag) return [];
    const input = Deno.readFileSync(path);
    return [{ tag, input, expected: decode(input, { from }), isSaved: true }];
  });
}

/** Files named like `russian.utf8.txt`. A character that a page lacks becomes `?`, as on Windows. */
export function longTexts(folder: string, kind: "windows" | "rare"): Trial[] {
  return Object.entries(TEXT_LANGUAGES).flatMap(([name, tag]) => {
    const { ansi, oem } = resolveLocale(tag);
    const pages = kind === "windows" ? [...new Set([ansi, oem])] : rarePages(ansi);
    return filesUnder(folder, `${name}.utf8.txt`).flatMap((path) =>
      pages.map((page) => {
        const input = encode(Deno.readTextFileSync(path), page, "replace")!;
        return { tag: `${name} in ${page}`, input, expected: decode(input, { from: String(page) }), byLine: true };
      })
    );
  });
}
