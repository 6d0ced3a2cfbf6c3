/** What the lines of --check and --in-place share: a file's report in a few words, and the closing counts. */

import type { Entry } from "../../files/listing.ts";
import { leadingBom } from "../../files/survey.ts";
import type { Verdict } from "../../files/verdict.ts";
import type { Report } from "../../text/decode/report.ts";
import { encodingName, UTF8 } from "../../text/encodings/names.ts";
import { counted } from "../../text/words.ts";
import { LINE_END_NAMES } from "../reports/report.ts";

/** Such as `utf-16le+850`, the largest first. */
export function encodingsOf(report: Report): string {
  const bom = leadingBom(report);
  // ASCII behind a UTF-8 BOM is UTF-8 to every reader.
  const names = report.encodings.map(({ encoding }) => encoding === "ascii" && bom === UTF8 ? "utf-8" : encoding);
  return [...new Set(names)].join("+") || (bom === undefined ? "empty" : encodingName(bom));
}

export function bomsOf({ boms }: Report): string {
  const count = boms.reduce((sum, { count }) => sum + count, 0);
  return count === 0 ? "no BOM" : count === 1 ? "BOM" : `${count} BOMs`;
}

export function lineEndsOf({ lineEnds }: Pick<Report, "lineEnds">): string {
  return LINE_END_NAMES.filter(([key]) => lineEnds[key] > 0).map(([, name]) => name).join("+") || "no line end";
}

export function damageOf({ damage }: Report): string {
  return [...new Set(damage.map(({ kind }) => kind))].join("+") || "no damage";
}

export type Counts = Record<Verdict["kind"], number>;

/** Tells the user of each verdict, in the words of --check or of --in-place. */
export interface Reporter {
  add(entry: Entry, verdict: Verdict): Promise<void> | void;
  end(counts: Counts): Promise<void> | void;
}

/** Such as `9 files: 2 changed, 7 unchanged, 0 refused, 0 passed over`, in the `words` of the mode. */
export function describeCounts(counts: Counts, words: Record<keyof Counts, string>): string {
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  const parts = Object.entries(words).map(([kind, word]) => `${counts[kind as keyof Counts]} ${word}`);
  return `${counted(total, "file")}: ${parts.join(", ")}`;
}
