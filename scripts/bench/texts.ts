/** The real text that the benchmark's inputs are made from. The model was trained on none of it. */

import { catalogue, debianPackage } from "../model/packages.ts";
import { exists } from "../shell.ts";

/** Each language, with its locale in VLC. English is what the German catalogue translates. */
const LOCALES = {
  chinese: "zh_CN",
  czech: "cs",
  english: "de",
  french: "fr",
  german: "de",
  greek: "el",
  hebrew: "he",
  japanese: "ja",
  korean: "ko",
  russian: "ru",
  turkish: "tr",
} as const;

export type Language = keyof typeof LOCALES;

/** The messages of the VLC media player: menus, errors and paragraphs of help. */
async function messages(language: Language): Promise<string> {
  const path = `${await debianPackage("vlc-l10n")}/usr/share/locale/${LOCALES[language]}/LC_MESSAGES/vlc.mo`;
  const texts = catalogue(path).map(({ original, translation }) => language === "english" ? original : translation);
  return texts.join("\n").replace(/[^\P{Cc}\n]/gu, " ");
}

/** Gives each language's text from `folder` if it is there, as `russian.utf8.txt`, and else from VLC. */
export class Texts {
  readonly #folder: string | undefined;
  /** The languages that came from VLC. */
  readonly packaged: Set<Language> = new Set();

  constructor(folder: string | undefined) {
    if (folder !== undefined && !Object.keys(LOCALES).some((language) => exists(`${folder}/${language}.utf8.txt`))) {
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
