/** Decides what is to become of one file. --in-place and --check both go by this, so they cannot disagree. */

import { reasonOf } from "../host/system.ts";
import { ASCII, bom, describeEncoding, findEncoding, unitLength, UTF8 } from "../text/encodings.ts";
import { ConversionError, DecodeError } from "../text/errors.ts";
import type { Report } from "../text/report.ts";
import type { TextForm } from "../text/resolve.ts";
import { type Conversion, convert, type WriteNew } from "./conversion.ts";
import type { Original } from "./original.ts";
import { keepsItsText } from "./same_text.ts";
import type { Settings } from "./settings.ts";
import { contradiction, decodingFor, formFor, mainEncoding, survey } from "./survey.ts";

export type Verdict =
  | { kind: "unchanged"; report: Report }
  | { kind: "changed"; report: Report; page: number; warnings: string[] }
  | { kind: "refused"; report?: Report; reason: string }
  | { kind: "passed-over"; report?: Report; reason: string };

const ALLOWING_LOSS = "--errors=escape or --errors=replace would accept the loss";

/** Tells of a guess at the encoding, if there was one, and of what would settle it. */
function doubtIn({ notices }: Conversion): string | undefined {
  return notices.find(({ kind }) => kind === "guess")?.message;
}

/** Why a conversion that ran to its end must not be kept, if there is a reason. */
function objection(conversion: Conversion, form: TextForm, settings: Settings): string | undefined {
  const [{ notices, size }, { args, decoding }] = [conversion, settings];
  const doubt = doubtIn(conversion);
  if (doubt) return doubt;
  // Every other notice tells of something that did not come through as it was.
  if (notices.length > 0 && decoding.errors === "strict") return `${notices[0]!.message}; ${ALLOWING_LOSS}`;
  const isEmpty = size <= (form.bom ? bom(form.page ?? UTF8).length : 0);
  if (isEmpty && (form.steps.match || form.steps.exclude) && args.backup === undefined) {
    return "no line would be left; if that is meant, add --backup";
  }
}

/** A program that believes a file's own declaration can no longer read it once that is false. */
function staleDeclaration({ watch: { declared } }: Conversion, report: Report, { page = UTF8 }: TextForm): string[] {
  const said = declared && findEncoding(declared)?.page;
  const isAscii = unitLength(page) === 1 && report.encodings.every((it) => findEncoding(it.encoding)?.page === ASCII);
  if (!said || said === page || isAscii || mainEncoding(report) === page) return [];
  return [`still declares the encoding ${declared}, but is now ${describeEncoding(page)}`];
}

/** How many times `judge` reads most text files. */
export function readingsOfEach({ decoding }: Settings): number {
  return decoding.page === undefined ? 2 : 3;
}

/**
 * `writerFor` says where the new content goes, once its form is known. Throws if the file cannot be read,
 * or its new content cannot be written.
 */
export async function judge(
  original: Original,
  settings: Settings,
  writerFor?: (form: TextForm) => WriteNew,
): Promise<Verdict> {
  const { decoding } = settings;
  const named = decoding.page;
  // Damage is found by repairing it.
  const surveying = { ...decoding, repair: true };
  const detected = await survey(original, { ...surveying, page: undefined });
  const report = named === undefined || detected.binary ? detected : await survey(original, surveying);
  if (detected.binary) return { kind: "passed-over", report, reason: "binary" };
  // Unmended, every other line would be read one byte out of step, and saved as the wrong characters.
  if (!decoding.repair && report.damage.some(({ kind }) => kind === "translated-utf-16")) {
    return { kind: "refused", report, reason: "it is UTF-16 with broken line ends; add --repair" };
  }
  let form: TextForm;
  try {
    form = formFor(report, settings);
  } catch (error) {
    return { kind: "refused", report, reason: reasonOf(error) };
  }
  const reading = decodingFor(report, settings);
  const isKept = await keepsItsText(original, report, reading, form);
  // A file that is kept need not be encoded, but may still turn out to be binary.
  const conversion = isKept
    ? await convert(original, reading, { bom: false, steps: {} })
    : await convert(original, reading, form, writerFor?.(form));
  const { failure, notices } = conversion;
  const isDifferent = conversion.isDifferent && !isKept;
  // Bytes that stop a strict decoder may be the start of binary data, which only reading on can show.
  const whole = failure instanceof DecodeError
    ? await convert(original, { ...decoding, errors: "replace" }, form)
    : conversion;
  if (whole.watch.isBinary || notices.some(({ kind }) => kind === "binary")) {
    return { kind: "passed-over", report, reason: "binary" };
  }
  const truth = named === undefined ? undefined : contradiction(detected, named);
  if (truth !== undefined && (isDifferent || failure)) {
    const reason = `it reads as ${describeEncoding(truth)}, not ${describeEncoding(named!)}; leave out --from`;
    return { kind: "refused", report: detected, reason };
  }
  if (failure instanceof ConversionError) {
    // The fault may come of a wrong guess, and --errors would not get a guess accepted.
    return { kind: "refused", report, reason: doubtIn(whole) ?? `${failure.message}; ${ALLOWING_LOSS}` };
  }
  if (failure) throw failure;
  if (!isDifferent) return { kind: "unchanged", report };
  const reason = objection(conversion, form, settings);
  if (reason) return { kind: "refused", report, reason };
  const warnings = [...notices.map(({ message }) => message), ...staleDeclaration(conversion, report, form)];
  return { kind: "changed", report, page: form.page ?? UTF8, warnings };
}
