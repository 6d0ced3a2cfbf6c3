/** The first reading of a file, which finds out what it is, and what follows from that. */

import { ASCII, describeEncoding, findEncoding, hasBom, unitLength, UTF8 } from "../text/encodings.ts";
import { Inspector } from "../text/inspector.ts";
import type { Report } from "../text/report.ts";
import type { Decoding, TextForm } from "../text/resolve.ts";
import type { Original } from "./original.ts";
import type { Settings } from "./settings.ts";

/** A few lines of an East Asian page can be valid UTF-8 by chance, but not this share of a file. */
const BEYOND_CHANCE = 0.1;

export async function survey(original: Original, decoding: Decoding): Promise<Report> {
  const inspector = new Inspector(decoding);
  try {
    const source = original.source();
    for (let bytes; typeof (bytes = await source.read()) !== "string";) inspector.push(bytes);
    return inspector.report();
  } finally {
    inspector.free();
  }
}

function pagesOf({ encodings }: Report): { page: number; size: number }[] {
  return encodings.map(({ encoding, size }) => ({ page: findEncoding(encoding)!.page, size }));
}

/** The encoding of the BOM that the file starts with. */
export function leadingBom({ boms }: Report): number | undefined {
  const bom = boms.find(({ offset }) => offset === 0);
  return bom && findEncoding(bom.encoding)!.page;
}

/** The encoding of most of a text file. ASCII counts towards whichever 8-bit encoding is there besides. */
export function mainEncoding(report: Report): number {
  const [first, ...others] = pagesOf(report).map(({ page }) => page);
  if (first === undefined) return leadingBom(report) ?? UTF8;
  return first === ASCII ? others.find((page) => unitLength(page) === 1) ?? UTF8 : first;
}

/**
 * How this file is to be converted. Detection is most of the work on a small file, so it is not done
 * a second time where the survey found one encoding throughout and did not have to guess.
 */
export function decodingFor({ runs: [run], runCount, boms, damage }: Report, { decoding }: Settings): Decoding {
  const isPlain = runCount === 1 && boms.length === 0 && damage.every(({ kind }) => kind === "question-marks");
  const isSettled = isPlain && ["high", "medium"].includes(run!.confidence) && !decoding.repair;
  return isSettled ? { ...decoding, page: decoding.page ?? findEncoding(run!.encoding)!.page } : decoding;
}

/** How this file is to be written. Throws if the options cannot apply to it. */
export function formFor(report: Report, { args, form, keepsEncoding }: Settings): TextForm {
  if (!keepsEncoding) return form;
  const page = mainEncoding(report);
  const bom = args.groups[0]!.text?.bom ?? leadingBom(report) === page;
  if (bom && !hasBom(page)) throw new Error(`${describeEncoding(page)} has no BOM; leave out --bom`);
  return { ...form, page, bom };
}

/**
 * --from holds for every file named, and some may have been converted already. Reading those in the
 * old encoding would garble them. Returns the Unicode encoding that the file shows itself to be in, if
 * that rules out `named`. `detected` is a survey made without --from.
 */
export function contradiction(detected: Report, named: number): number | undefined {
  const isWide = unitLength(named) > 1;
  const bom = leadingBom(detected);
  // The decoder obeys a BOM in the other byte order.
  if (bom !== undefined) return bom === named || (isWide && unitLength(bom) === unitLength(named)) ? undefined : bom;
  const isTelling = (page: number): boolean => page === UTF8 || unitLength(page) > 1 || (page === ASCII && isWide);
  return pagesOf(detected)
    .find(({ page, size }) => page !== named && isTelling(page) && size >= BEYOND_CHANCE * detected.size)?.page;
}
