/** The first reading of a file, which finds out what it is. */

import { Inspector, quickReport } from "../text/decode/inspector.ts";
import type { Report } from "../text/decode/report.ts";
import { ASCII, findEncoding, isCodePage, unitLength, UTF8 } from "../text/encodings/names.ts";
import type { Decoding } from "../text/options/resolved.ts";
import { isPlausible, TextEvidence, withoutGlyphs } from "./binary.ts";
import { convert } from "./conversion.ts";
import type { Original } from "./original.ts";
import type { Settings } from "./settings.ts";

/** A few lines of an East Asian page can be valid UTF-8 by chance, but not this share of a file. */
const BEYOND_CHANCE = 0.1;

export interface Survey {
  original: Original;
  report: Report;
  /** How the file is to be read. */
  decoding: Decoding;
  /** Its encodings, the largest first. */
  pages: number[];
  isBinary: boolean;
  isAscii: boolean;
  /** The encoding that the file plainly is in, if --from names another, and the report without --from. */
  contradiction?: { page: number; report: Report };
}

type Nature = Pick<Survey, "report" | "isBinary" | "isAscii">;

async function inspect(original: Original, decoding: Decoding, filter = (bytes: Uint8Array) => bytes): Promise<Report> {
  const inspector = new Inspector(decoding);
  try {
    let unread = original.info.size;
    await original.read((bytes) => {
      inspector.push(filter(bytes));
      unread -= bytes.length;
      return inspector.isBinary;
    });
    return inspector.report(inspector.isBinary ? unread : 0);
  } finally {
    inspector.free();
  }
}

function pagesOf({ encodings }: Pick<Report, "encodings">): number[] {
  return encodings.flatMap(({ encoding }) => findEncoding(encoding)?.page ?? []);
}

/** The encoding of the BOM that the file starts with. */
export function leadingBom({ boms }: Report): number | undefined {
  const bom = boms.find(({ offset }) => offset === 0);
  return bom && findEncoding(bom.encoding)!.page;
}

/** The encoding of most of a text file. ASCII counts towards whichever 8-bit encoding is there besides. */
export function mainEncoding({ report, pages: [first, ...others] }: Survey): number {
  if (first === undefined) return leadingBom(report) ?? UTF8;
  return first === ASCII ? others.find((page) => unitLength(page) === 1) ?? UTF8 : first;
}

export function isInDoubt({ report, isBinary }: Survey): boolean {
  return !isBinary && report.runs.some(({ confidence }) => confidence === "low" || confidence === "medium");
}

/** Detection is most of the work on a small file, so it is not repeated where it found one encoding for sure. */
function settled({ runs: [run], runCount, boms, damage }: Report, decoding: Decoding): Decoding {
  const isPlain = runCount === 1 && boms.length === 0 && damage.every(({ kind }) => kind === "question-marks");
  if (!isPlain || run!.confidence === "low" || decoding.repair || decoding.page !== undefined) return decoding;
  const page = findEncoding(run!.encoding)?.page;
  return { ...decoding, page: page === ASCII ? UTF8 : page };
}

/** The encodings other than code pages that a file shows beyond doubt, in at least this share of it. */
function surePages({ encodings, runs, size }: Report, share: number): number[] {
  const isSure = (name: string): boolean => runs.some((run) => run.encoding === name && run.confidence !== "low");
  const pages = pagesOf({ encodings: encodings.filter((it) => it.size >= share * size && isSure(it.encoding)) });
  return pages.filter((page) => !isCodePage(page));
}

/**
 * --from holds for every file named, and some may have been converted already. Reading those in the
 * old encoding would garble them. Returns the encoding that the file shows itself to be in, if that rules out `named`.
 */
function contradicting(detected: Report, named: number): number | undefined {
  const isWide = unitLength(named) > 1;
  const bom = leadingBom(detected);
  // The decoder obeys a BOM in the other byte order.
  if (bom !== undefined) return bom === named || (isWide && unitLength(bom) === unitLength(named)) ? undefined : bom;
  return surePages(detected, BEYOND_CHANCE).find((page) => page !== named && (page !== ASCII || isWide));
}

/** In a file that has lines in Unicode and lines in a code page, --from can only mean the latter. */
function isMixed(detected: Report): boolean {
  const hasUnicode = detected.boms.length > 0 || surePages(detected, 0).some((page) => page !== ASCII);
  return hasUnicode && pagesOf(detected).some(isCodePage);
}

/** A DOS text may have so many arrows and the like that it looks binary. Returns a report on the rest, if that is text. */
async function inspectWithoutGlyphs(original: Original, detecting: Decoding): Promise<Report | undefined> {
  let hasNul = false;
  await original.read((bytes) => hasNul = bytes.includes(0));
  const report = hasNul ? undefined : await inspect(original, { ...detecting, saved: undefined }, withoutGlyphs);
  return report && isPlausible(report) ? report : undefined;
}

/** Inspects the file, and decides from all of it whether it is text. `named` is the encoding of --from. */
async function detect(original: Original, decoding: Decoding, named?: number): Promise<Nature> {
  let text = new TextEvidence();
  const report = await inspect(original, decoding, (bytes) => (text.write(bytes), bytes));
  const pages = report.binary ? [] : pagesOf(report);
  const widePage = pages.find((page) => unitLength(page) > 1);
  if (widePage) {
    text = new TextEvidence();
    await convert(original, { ...decoding, errors: "replace" }, {}, (bytes) => text.writeDecoded(bytes));
  }
  const isText = widePage
    ? report.boms.length > 0 || widePage === named || text.isWideText
    : !pages.some(isCodePage) || text.isTextInPage;
  const isBinary = report.binary || text.isBinary || !isText || (text.hasFields && !named);
  return { report, isBinary, isAscii: text.isAscii };
}

/** Undefined unless the file is small and plainly UTF-8, as most are. */
export function quickSurvey(original: Original, { decoding, inspect }: Settings): Survey | undefined {
  const report = original.content && !inspect && !decoding.page && !decoding.repair && quickReport(original.content);
  if (!report) return undefined;
  const [pages, asUtf8] = [pagesOf(report), { ...decoding, page: UTF8 }];
  return { original, report, decoding: asUtf8, pages, isBinary: false, isAscii: pages[0] === ASCII };
}

/** A named locale always counts. The machine's own gives way to the other files of the run. */
function localeThatCounts({ locale, isLocaleNamed, neighbours, repair }: Decoding): Decoding["locale"] {
  if (!locale || isLocaleNamed) return locale;
  // It would settle a doubt before they have had their say. Only repair cannot wait for that.
  if (!neighbours) return repair ? locale : undefined;
  const isFromElsewhere = neighbours.size > 0 && !neighbours.has(locale.ansi) && !neighbours.has(locale.oem);
  return isFromElsewhere ? undefined : locale;
}

/** `neighbours` counts the other files that are surely in each code page. */
export async function survey(
  original: Original,
  settings: Settings,
  neighbours?: Map<number, number>,
): Promise<Survey> {
  const { content } = original;
  let decoding: Decoding = { ...settings.decoding, neighbours, saved: { peek: (at, into) => original.peek(at, into) } };
  decoding.isSkimmed = !decoding.repair && !settings.inspect;
  decoding.locale = localeThatCounts(decoding);
  const named = decoding.page;
  // Damage is found by repairing it. That of UTF-16 must always be found, as it stops a conversion.
  const repair = decoding.repair || settings.reportsDamage || !content || content[0]! >= 0xFE || content.includes(0);
  const detecting = { ...decoding, page: undefined, repair };
  let { report, isBinary, isAscii } = await detect(original, detecting, named);
  let contradiction: Survey["contradiction"];
  const rest = isBinary && named && unitLength(named) === 1 && await inspectWithoutGlyphs(original, detecting);
  if (rest) [isBinary, isAscii] = [false, pagesOf(rest).every((page) => page === ASCII)];
  if (named && !isBinary) {
    const page = contradicting(rest || report, named);
    // Read and written in one page, stray lines of Unicode keep their bytes.
    const leavesPage = !settings.keepsEncoding && settings.form.page !== named;
    if (isCodePage(named) && isMixed(report) && (page || leavesPage)) {
      decoding = { ...decoding, page: undefined, legacyPage: named };
    } else if (page) contradiction = { page, report };
    report = await inspect(original, { ...decoding, repair });
  }
  const pages = pagesOf(report);
  // ISO-2022-JP has only ASCII's bytes.
  isAscii &&= !pages.some(isCodePage);
  return { original, report, decoding: settled(report, decoding), pages, isBinary, isAscii, contradiction };
}
