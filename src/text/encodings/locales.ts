/** The code pages that Windows gives each locale. */

import { OptionError } from "../errors.ts";
import { nearest } from "../words.ts";

export interface Locale {
  /** The language as the detector's model names it. */
  language: string;
  ansi: number;
  oem: number;
  console: number;
}

/** A language, or a language with the script or region that gives it other pages. */
const PAGES: [ansi: number, oem: number, tags: string][] = [
  [1252, 437, "en en-US fil sw"],
  [1252, 850, "en-GB en-AU en-BZ en-CA en-HK en-IE en-JM en-NZ en-TT de fr es pt it nl sv da nb nn no fi is fo"],
  [1252, 850, "ca ga af eu gl id ms cy br gd lb rm oc co fy se kl dsb hsb xh zu"],
  [1250, 852, "pl cs sk hu sl hr ro sq bs sr sr-Latn tk"],
  [1251, 866, "ru uk be bg mk kk ky mn tt ba tg sah az-Cyrl uz-Cyrl"],
  [1251, 855, "sr-Cyrl bs-Cyrl"],
  [1253, 737, "el"],
  [1254, 857, "tr az uz"],
  [1255, 862, "he"],
  [1256, 720, "ar fa ur ug"],
  [1257, 775, "lt lv et"],
  [1258, 1258, "vi"],
  [874, 874, "th"],
  [932, 932, "ja"],
  [936, 936, "zh zh-Hans zh-CN zh-SG"],
  [949, 949, "ko"],
  [950, 950, "zh-Hant zh-TW zh-HK zh-MO"],
  // These have no code page of their own.
  [65001, 65001, "am as bn bo gu hi hy ka km kn lo mi ml mr mt my ne or pa ps si ta te"],
];

export const LOCALE_TAGS: readonly string[] = PAGES.flatMap(([, , tags]) => tags.split(" "));

/** People often write the country for the language. */
const LANGUAGE_OF_COUNTRY = new Map(
  Object.entries({ jp: "ja", cn: "zh-CN", tw: "zh-TW", cz: "cs", kr: "ko", ua: "uk", dk: "da", gr: "el" }),
);

/** Takes `pl`, `pl-PL` or `pl_PL.UTF-8`. */
export function findLocale(tag: string): Locale | undefined {
  const [language, ...subtags] = tag.toLowerCase().replace(/[.@].*/, "").split(/[-_]/);
  if (!subtags.every((subtag) => /^([a-z]{2}|[a-z]{4}|\d{3})$/.test(subtag))) return undefined;
  for (const wanted of [...subtags.map((subtag) => `${language}-${subtag}`), language]) {
    const [ansi, oem] = PAGES.find(([, , tags]) => tags.toLowerCase().split(" ").includes(wanted!)) ?? [];
    if (ansi && oem) {
      const chinese = ansi === 950 ? "zh-Hant" : "zh-Hans";
      return { language: { zh: chinese, no: "nb", nn: "nb" }[language!] ?? language!, ansi, oem, console: oem };
    }
  }
}

export function resolveLocale(tag: string): Locale {
  const locale = findLocale(tag);
  if (locale) return locale;
  const [language, region] = tag.split(/[-_]/);
  const meant = LANGUAGE_OF_COUNTRY.get(language!.toLowerCase()) ?? nearest(language!, LOCALE_TAGS);
  if (!meant) throw new OptionError(`unknown locale '${tag}'; give a tag such as de-DE or ja`);
  const suggestion = region?.length === 2 && !meant.includes("-") ? `${meant}-${region}` : meant;
  throw new OptionError(`unknown locale '${tag}'; did you mean '${suggestion}'?`);
}
