/** What every shell offers for an option. */

import { LOCALE_TAGS } from "../../../text/encodings/locales.ts";
import { ENCODINGS } from "../../../text/encodings/names.ts";
import type { Option } from "../../arguments/typed.ts";

/** Words that one option takes in place of an encoding. */
const NOT_ENCODINGS: Record<string, string[]> = { from: ["auto"], to: ["same"] };

/** More than two names for each encoding would bury the list. */
const NAMES_PER_ENCODING = 2;

/** The values to offer. Empty if they are files, programs or free text. */
export function wordsFor({ long, value }: Option): readonly string[] {
  const offers = value?.choices ?? value?.offers ?? [];
  if (offers === "locales") return LOCALE_TAGS;
  if (offers !== "encodings") return typeof offers === "string" ? [] : offers;
  const names = ENCODINGS.flatMap(({ names }) => names.slice(0, NAMES_PER_ENCODING));
  return [...NOT_ENCODINGS[long!] ?? [], "ansi", "oem", "console", ...names];
}

export function spellings({ short, long }: Option): string[] {
  return [...short ? [`-${short}`] : [], ...long ? [`--${long}`] : []];
}
