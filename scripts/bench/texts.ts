/** The real text that the benchmark's inputs are made from. The model was trained on none of it. */

import { gunzipSync } from "node:zlib";
import { TEXT_LANGUAGES } from "../languages.ts";
import { catalogue, debianPackage } from "../model/packages.ts";
import { exists, filesUnder } from "../shell.ts";

export type Language = keyof typeof TEXT_LANGUAGES;

/** The messages of the VLC media player: menus, errors and paragraphs of help. */
async function messages(language: Language): Promise<string> {
  // English is what the German catalogue translates.
  const locale = language === "english" ? "de" : TEXT_LANGUAGES[language].replace("-", "_");
  const path = `${await debianPackage("vlc-l10n")}/usr/share/locale/${locale}/LC_MESSAGES/vlc.mo`;
  const texts = catalogue(path).map(({ original, translation }) => language === "english" ? original : translation);
  return texts.join("\n").replace(/[^\P{Cc}\n]/gu, " ");
}

/** Debian's translated manual pages as their authors wrote them, with no line twice. */
export async function manualPages(language: Language): Promise<string> {
  const tag = TEXT_LANGUAGES[language];
  const folder = `${await debianPackage(`manpages-${tag.slice(0, 2)}`)}/usr/share/man/${tag.replace("-", "_")}`;
  const lines = filesUnder(folder, ".gz").flatMap((path) => gunzipSync(Deno.readFileSync(path)).toString().split("\n"));
  return `${[...new Set(lines)].join("\n").replace(/[^\P{Cc}\n\t]|\ufeff/gu, " ")}\n`;
}

/** Gives each language's text from `folder` if it is there, as `russian.utf8.txt`, and else from VLC. */
export class Texts {
  readonly #folder: string | undefined;
  /** The languages that came from VLC. */
  readonly packaged: Set<Language> = new Set();

  constructor(folder: string | undefined) {
    const isThere = (language: string): boolean => exists(`${folder}/${language}.utf8.txt`);
    if (folder !== undefined && !Object.keys(TEXT_LANGUAGES).some(isThere)) {
      throw new Error(`${folder} is no folder with a file named like russian.utf8.txt`);
    }
    this.#folder = folder;
  }

  /** Whole lines, each ending in LF. */
  async read(language: Language): Promise<string> {
    const path = `${this.#folder}/${language}.utf8.txt`;
    const isInFolder = this.#folder !== undefined && exists(path);
    if (!isInFolder) this.packaged.add(language);
    const text = isInFolder ? Deno.readTextFileSync(path) : await messages(language);
    return `${text.replace(/\ufeff|\r/g, "").trimEnd()}\n`;
  }
}
