/** The names of encodings. Everywhere else an encoding is its Windows code page number. */

import { ENCODING_TABLE } from "./table.ts";

export const UTF8 = 65001;
export const ASCII = 20127;

/** An encoding as users name it. */
export interface NamedEncoding {
  page: number;
  /** These names ask for a BOM when it is written. */
  bom: boolean;
  /** The first is the one that tee prints. */
  names: string[];
  /** Its heading in --list-encodings. */
  kind: string;
}

const ROWS = Object.values(ENCODING_TABLE).flat();

/** Every list of names. A Unicode encoding has two: one that writes a BOM, and one that does not. */
export const ENCODINGS: readonly NamedEncoding[] = Object.entries(ENCODING_TABLE).flatMap(([kind, rows]) => [
  ...rows.map(({ page, names = String(page), bomNames }) => (
    { kind: bomNames ? `${kind}, no BOM written` : kind, page, bom: false, names: names.split(" ") }
  )),
  ...rows.flatMap(({ page, bomNames }) =>
    bomNames ? [{ kind: `${kind}, BOM written`, page, bom: true, names: bomNames.split(" ") }] : []
  ),
]);

function normalized(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

const ROW_OF = new Map(ROWS.map((row) => [row.page, row]));
/** The first entry of a page is the one that writes no BOM. */
const ENTRY_OF = new Map(ENCODINGS.toReversed().map((entry) => [entry.page, entry]));
/** A run over many files asks for the same few names again and again. */
const found = new Map<string, NamedEncoding>();

export function findEncoding(name: string): NamedEncoding | undefined {
  if (found.has(name)) return found.get(name);
  const wanted = normalized(name);
  const number = /^(?:x?cp|ibm|csibm|windows|win|ms|dos|oem)?(\d+)$/.exec(wanted)?.[1];
  const encoding = ENTRY_OF.get(Number(number)) ??
    ENCODINGS.find(({ names }) => names.some((known) => normalized(known) === wanted));
  if (encoding && found.size < ENCODINGS.length) found.set(name, encoding);
  return encoding;
}

export function encodingName(page: number): string {
  return ENTRY_OF.get(page)?.names[0] ?? String(page);
}

/** For a sentence, where a bare number would puzzle. */
export function describeEncoding(page: number): string {
  return encodingName(page).replace(/^\d/, "code page $&");
}

/** 1 for every encoding but UTF-16 and UTF-32. */
export function unitLength(page: number): number {
  const codec = ROW_OF.get(page)?.codec;
  return codec?.type === "wide" ? codec.unitLength : 1;
}

/** Where an ASCII character stands in a unit. */
export function lowByteOf(page: number): number {
  return ROW_OF.get(page)?.bom?.[0] === 0xFF ? 0 : unitLength(page) - 1;
}

/** Empty for an encoding that has none. */
export function bom(page: number): Uint8Array {
  return new Uint8Array(ROW_OF.get(page)?.bom ?? []);
}

export function hasBom(page: number): boolean {
  return bom(page).length > 0;
}

/**
 * The label under which `TextDecoder` reads this encoding, if it can. The two then differ only in
 * codes that Windows leaves to private use, and in a few symbols such as two box corners of KOI8-U.
 */
export function webLabel(page: number): string | undefined {
  return ROW_OF.get(page)?.label;
}

/** Whether it is an encoding of 8-bit units other than ASCII and UTF-8. */
export function isCodePage(page: number): boolean {
  return page !== UTF8 && page !== ASCII && unitLength(page) === 1;
}
