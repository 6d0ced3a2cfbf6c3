/** Finds a word that was meant as an option's value and became a file name, as in `--timestamp elapsed`. */

import type { TypedOption } from "./typed.ts";

export interface StrayValue {
  word: string;
  /** The option that it follows. */
  after: TypedOption;
  /** The option as it should have been written. */
  meant: string[];
}

/** Names such as `mac`, `l1` or `850` may well be those of a log. Names that start like this hardly are. */
const SURELY_AN_ENCODING = /^(utf|ucs|iso|cp|ibm|win|latin|koi|euc|gb|big5|s(hift.)?jis$|(us-)?ascii$|unicode$)/i;

async function isEncoding(word: string): Promise<boolean> {
  if (/^(ansi|oem)$/i.test(word)) return true;
  return SURELY_AN_ENCODING.test(word) &&
    (await import("../../text/encodings/names.ts")).findEncoding(word) !== undefined;
}

async function meantBy({ option: { long, value: kind }, value }: TypedOption, word: string): Promise<string[]> {
  // In iconv, -t takes an encoding.
  if (long === "text") return await isEncoding(word) ? ["--to", word] : [];
  if (!kind?.isOptional || value !== undefined) return [];
  const known = kind.choices ?? (typeof kind.offers === "string" ? [] : kind.offers ?? []);
  const isValue = known.includes(word.toLowerCase()) || (long === "timestamp" && /^\W?%\w/.test(word)) ||
    (long === "backup" && /^(~|\.(orig|old|backup))$/.test(word));
  return isValue ? [`--${long}=${word}`] : [];
}

export async function strayValues(typed: TypedOption[]): Promise<StrayValue[]> {
  const found: StrayValue[] = [];
  for (const after of typed) {
    const [word] = after.filesAfter;
    if (word === undefined || after.option.isGnu) continue;
    const meant = await meantBy(after, word);
    if (meant.length > 0) found.push({ word, after, meant });
  }
  return found;
}

export function describeStray({ word, meant }: StrayValue): string {
  return `'${word}' is taken as a file name; did you mean '${meant.join(" ")}'?`;
}
