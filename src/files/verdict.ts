/** Decides what is to become of one file. --in-place and --check both go by this, so they cannot disagree. */

import { reasonOf } from "../host/system.ts";
import type { Report } from "../text/decode/report.ts";
import {
  ASCII,
  bom,
  describeEncoding,
  encodingName,
  findEncoding,
  hasBom,
  isCodePage,
  unitLength,
  UTF8,
} from "../text/encodings/names.ts";
import { DecodeError } from "../text/errors.ts";
import type { Decoding, TextForm } from "../text/options/resolved.ts";
import { Comparison, type Conversion, convert, keepsItsText, LineEndCount, type Write } from "./conversion.ts";
import { DeclarationEditor } from "./declaration_editor.ts";
import { type Format, formatOf } from "./formats.ts";
import type { Original } from "./original.ts";
import type { Settings } from "./settings.ts";
import { isInDoubt, leadingBom, mainEncoding, type Survey, survey } from "./survey.ts";

export interface Change {
  kind: "changed";
  report: Report;
  form: Form;
  /** The declarations that are brought up to date. */
  edits: string[];
  warnings: string[];
  /** Of the new content. A check may not have made that. */
  result?: Pick<Report, "size" | "lineEnds">;
}

export type Verdict =
  | Change
  | { kind: "unchanged"; report: Report }
  | { kind: "refused" | "passed-over"; report?: Report; reason: string };

type Form = Required<TextForm>;

/** Whether the user said how files are to be written, which overrules what their formats need. */
function namesEncoding({ form, keepsEncoding }: Settings): boolean {
  return form.page !== undefined || keepsEncoding;
}

function formFor(found: Survey, format: Format | undefined, settings: Settings): Form {
  const { form, keepsEncoding } = settings;
  const [main, oldBom] = [mainEncoding(found), leadingBom(found.report)];
  if (keepsEncoding) return { ...form, page: main, bom: settings.bom ?? oldBom === main };
  const needsBom = format?.needsBom && !namesEncoding(settings) && !found.isAscii &&
    (oldBom !== undefined || !isAllIn(found, UTF8));
  return { ...form, page: form.page ?? UTF8, bom: settings.bom ?? (needsBom || form.bom) };
}

/** Line steps take a file with CRs and no LF for one from an old Mac. It keeps its CRs unless --eol is given. */
function withLineEnds({ decoding, report: { lineEnds } }: Survey, form: Form): [Decoding, Form] {
  const endsInCr = lineEnds.cr > 0 && lineEnds.lf + lineEnds.crlf + lineEnds.crcrlf === 0;
  if (!endsInCr || decoding.fromEol || Object.keys(form.steps).length === 0) return [decoding, form];
  return [{ ...decoding, fromEol: "cr" }, { ...form, steps: { eol: "cr", ...form.steps } }];
}

function isAllIn({ pages }: Survey, page: number): boolean {
  return pages.every((other) => other === page || (other === ASCII && unitLength(page) === 1));
}

function hasBomOf(report: Report, form: Form): boolean {
  const { boms } = report;
  return form.bom ? boms.length === 1 && boms[0]!.count === 1 && leadingBom(report) === form.page : boms.length === 0;
}

/** Whether the text would change, if the survey alone shows that. */
function changesText({ damage, lineEnds }: Report, { fromEol }: Decoding, { steps }: Form): boolean | undefined {
  if (Object.keys(steps).some((key) => key !== "eol") || damage.some(({ kind }) => kind !== "question-marks")) return;
  const eol = steps.eol ?? (fromEol && "lf");
  if (eol && lineEnds.crcrlf + lineEnds.cr > 0) return;
  return !!eol && (eol === "lf" ? lineEnds.crlf : lineEnds.lf) > 0;
}

/** The verdict on a file that could not be read or written. */
export function failure(error: unknown): Verdict {
  return { kind: "refused", reason: reasonOf(error) };
}

/** Those of the encodings with which --from would read all of the file, as in `--from=932 or --from=936`. */
async function workingFroms(names: string[], original: Original, settings: Settings): Promise<string> {
  const working: string[] = [];
  for (const name of new Set(names)) {
    const decoding = { ...settings.decoding, page: findEncoding(name)!.page };
    const { report, isBinary, contradiction } = await survey(original, { ...settings, decoding });
    if (!isBinary && !contradiction && report.damage.every(({ kind }) => kind !== "undecodable")) working.push(name);
  }
  return working.map((name) => `--from=${name}`).join(" or ");
}

/** Why the text that came of a conversion cannot be trusted to be the file's, with the option that would settle it. */
async function faultOf({ notices, error }: Conversion, found: Survey, settings: Settings): Promise<string | undefined> {
  const { original, decoding } = found;
  const main = mainEncoding(found);
  // A fault may come of a wrong guess further on, and --errors would not get a guess accepted.
  const later = error ? (await convert(original, { ...decoding, errors: "replace" }, {}, () => {})).notices : [];
  const guess = [...notices, ...later].find(({ kind }) => kind === "guess")?.message;
  // A guess offers the readings of one line. The rest of the file may rule those out, or favour another.
  const offered = guess?.match(/(?<=' with --from=)[\w-]+/g) ?? [];
  if (offered.length > 0 || (error instanceof DecodeError && !guess && isCodePage(main) && !isAllIn(found, main))) {
    const working = await workingFroms([...offered, encodingName(main)], original, settings);
    if (guess && working === `--from=${offered.join(" or --from=")}`) return guess;
    if (working) return `${guess ?? error!.message}; the whole file can be read with ${working}`;
    if (guess) return `${guess}; neither reads the whole file without --errors`;
  }
  // Every other notice tells of something that did not come through as it was.
  const loss = error ?? (decoding.errors === "strict" ? notices[0] : undefined);
  return guess ?? (loss && `${loss.message}; --errors=escape, replace, drop or translit would accept the loss`);
}

/** `write` takes the new content. Throws if the file cannot be read, or that cannot be written. */
export async function judge(found: Survey, settings: Settings, write?: Write): Promise<Verdict> {
  const { original, report, contradiction } = found;
  const refused = (reason: string, shown = report): Verdict => ({ kind: "refused", report: shown, reason });
  if (found.isBinary) return { kind: "passed-over", report, reason: "binary" };
  const [format, main] = [formatOf(original.path), mainEncoding(found)];
  if (format?.keepsUtf16 && unitLength(main) === 2 && !namesEncoding(settings) && settings.bom === undefined) {
    return { kind: "passed-over", report, reason: `${format.keepsUtf16}; --to overrules that` };
  }
  // Unmended, every other line would be read one byte out of step, and saved as the wrong characters.
  if (!settings.decoding.repair && report.damage.some(({ kind }) => kind === "translated-utf-16")) {
    return refused("it is UTF-16 with broken line ends; add --repair");
  }
  const [decoding, form] = withLineEnds(found, formFor(found, format, settings));
  const { page } = form;
  if (form.bom && !hasBom(page)) return refused(`${describeEncoding(page)} has no BOM; leave out --bom`);

  const staysInEncoding = !contradiction && isAllIn(found, page) && hasBomOf(report, form);
  if (staysInEncoding) {
    const changes = changesText(report, decoding, form);
    const bytesMayDiffer = changes === undefined && isCodePage(page) && found.pages.includes(page);
    if (changes === false || (bytesMayDiffer && await keepsItsText(original, decoding, form.steps))) {
      return { kind: "unchanged", report };
    }
    // Nothing can go wrong in changing line ends alone, so a check need not try it.
    if (changes && !write && !isInDoubt(found)) return { kind: "changed", report, form, edits: [], warnings: [] };
  }

  const ends = new LineEndCount(page);
  const comparison = new Comparison(original, write && ((bytes) => (ends.write(bytes), write(bytes))));
  const target = { page, hasBom: form.bom, isAscii: found.isAscii };
  const editor = staysInEncoding ? undefined : new DeclarationEditor(original.path, target, comparison);
  if (form.bom) comparison.write(bom(page));
  const start = comparison.size;
  const conversion = await convert(original, decoding, form, (bytes) => (editor ?? comparison).write(bytes));
  if (conversion.notices.some(({ kind }) => kind === "binary")) {
    return { kind: "passed-over", report, reason: "binary" };
  }
  editor?.end();
  if (!conversion.error && comparison.endsAlike()) return { kind: "unchanged", report };

  if (contradiction) {
    const [truth, named] = [contradiction.page, settings.decoding.page!].map(describeEncoding);
    return refused(`it reads as ${truth}, not ${named}; leave out --from`, contradiction.report);
  }
  const leavesPage = isCodePage(main) && main !== page && !found.isAscii;
  const obstacle = editor?.obstacle ?? (leavesPage && format?.keepsPage?.(editor!.head!));
  // Both reasons are given at once, or following the advice for one would only lead to the other.
  const fault = await faultOf(conversion, found, settings);
  const objection = obstacle && !namesEncoding(settings) && `${obstacle}; --to utf-8 converts it all the same`;
  if (fault || objection) return refused([fault, objection].filter(Boolean).join("; also, "));
  if (comparison.size === start && (form.steps.match || form.steps.exclude) && settings.backup === undefined) {
    return refused("no line would be left; if that is meant, add --backup");
  }
  const warnings = conversion.notices.map(({ message }) => message);
  if (obstacle) warnings.push(`converted, although ${obstacle}`);
  if (editor?.warning) warnings.push(editor.warning);
  const result = { size: comparison.size, lineEnds: ends.lineEnds };
  return { kind: "changed", report, form, edits: [...editor?.edits ?? []], warnings, result };
}
