/** The names of encodings. Everywhere else an encoding is its Windows code page number. */

import { ENCODING_TABLE, type EncodingRow } from "./encoding_table.ts";

export const UTF8 = 65001;
export const ASCII = 20127;

/** An encoding as a user names it. */
export interface NamedEncoding {
  page: number;
  /** The name asks for a BOM when it is written. */
  bom: boolean;
}

export interface EncodingEntry extends NamedEncoding {
  kind: string;
  /** The first is the one that tee prints. */
  names: string[];
}

const ROWS = Object.values(ENCODING_TABLE).flat();

/** Every list of names. A Unicode encoding has two: one that writes a BOM, and one that does not. */
export const ENCODINGS: readonly EncodingEntry[] = Object.entries(ENCODING_TABLE).flatMap(([kind, rows]) => [
  ...rows.map(({ page, names = String(page), bomNames }) => (
    { kind: bomNames ? `${kind}, no BOM written` : kind, page, bom: false, names: names.split(" ") }
  )),
  ...rows.flatMap(({ page, bomNames }) =>
    bomNames ? [{ kind: `${kind}, BOM written`, page, bom: true, names: bomNames.split(" ") }] : []
  ),
]);

function rowOf(page: number): EncodingRow | undefined {
  return ROWS.find((row) => row.page === page);
}

function normalized(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, "");
}

export function findEncoding(name: string): NamedEncoding | undefined {
  const wanted = normalized(name);
  const number = /^(?:x?cp|ibm|csibm|windows|win|ms|dos|oem)?(\d+)$/.exec(wanted)?.[1];
  return ENCODINGS.find(({ page }) => page === Number(number)) ??
    ENCODINGS.find(({ names }) => names.some((known) => normalized(known) === wanted));
}

export function encodingName(page: number): string {
  return ENCODINGS.find((entry) => entry.page === page)?.names[0] ?? String(page);
}

/** For a sentence, where a bare number would puzzle. */
export function describeEncoding(page: number): string {
  return encodingName(page).replace(/^\d/, "code page $&");
}

/** 1 for every encoding but UTF-16 and UTF-32. */
export function unitLength(page: number): number {
  const codec = rowOf(page)?.codec;
  return codec?.type === "wide" ? codec.unitLength : 1;
}

/** Empty for an encoding that has none. */
export function bom(page: number): Uint8Array {
  return new Uint8Array(rowOf(page)?.bom ?? []);
}

export function hasBom(page: number): boolean {
  return bom(page).length > 0;
}

/**
 * The label under which `TextDecoder` reads this encoding, if it can. The two then differ only in
 * codes that Windows leaves to private use, and in a few symbols such as two box corners of KOI8-U.
 */
export function webLabel(page: number): string | undefined {
  return rowOf(page)?.label;
}
