/** A file's report in a few words. */

import type { Settings } from "../../files/settings.ts";
import { leadingBom } from "../../files/survey.ts";
import type { Change, Verdict } from "../../files/verdict.ts";
import type { Damage, Report } from "../../text/decode/report.ts";
import { encodingName, unitLength, UTF8 } from "../../text/encodings/names.ts";
import { counted } from "../../text/words.ts";
import { LINE_END_NAMES } from "../report_text.ts";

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

/** Such as `utf-16le, CRLF -> utf-8, LF`. */
export function describeChange(change: Change, { form: { steps }, decoding }: Settings): string {
  const [{ report: before, form: { page, bom }, edits }, after] = [change, change.result!];
  const [read, oldBom] = [encodingsOf(before), leadingBom(before)];
  const written = read === "ascii" && !bom && unitLength(page) === 1 ? read : encodingName(page);
  // UTF-16 mostly has a BOM, so there it is worth a word only if little else changes.
  const isNews = (page = UTF8): boolean => read === written || unitLength(page) === 1;
  const mixed = read.split("+").filter((name) => name !== "ascii").length > 1 ? "mixed " : "";
  const oldBoms = before.boms.length > 0 && isNews(oldBom) ? ` with ${bomsOf(before)}` : "";
  const from = `${mixed}${read}${oldBoms}, ${lineEndsOf(before)}`;
  const to = `${written}${bom && isNews(page) ? " with BOM" : ""}, ${lineEndsOf(after)}`;
  const mended = decoding.repair ? before.damage.filter(({ repairable }) => repairable) : [];
  const editsLines = steps.plain || steps.dropBlank || steps.match || steps.exclude || steps.timestamp;
  const notes = [
    ...edits,
    ...mended.length > 0 ? [`${damageOf({ ...before, damage: mended })} repaired`] : [],
    ...editsLines || from === to ? [`${before.size} -> ${after.size} bytes`] : [],
  ];
  return `${from} -> ${to}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
}

/** Any conversion drops a false BOM, and the other two have warnings of their own. */
const NO_NEWS: Damage["kind"][] = ["false-bom", "lost-characters", "undecodable"];

/** Undefined if converting the file with these settings leaves no damage in it. */
export function describeDamageLeft(report: Report, { decoding }: Settings): string | undefined {
  const damage = report.damage
    .filter(({ kind, repairable }) => repairable !== decoding.repair && !NO_NEWS.includes(kind));
  if (damage.length === 0) return undefined;
  return `has damage that --repair ${decoding.repair ? "cannot" : "would"} undo: ${damageOf({ ...report, damage })}`;
}

export type Counts = Record<Verdict["kind"], number>;

/** Such as `9 files: 2 changed, 7 unchanged, 0 refused, 0 passed over`, in the `words` of the mode. */
export function describeCounts(counts: Counts, words: Record<keyof Counts, string>): string {
  const total = Object.values(counts).reduce((sum, count) => sum + count);
  const parts = Object.entries(words).map(([kind, word]) => `${counts[kind as keyof Counts]} ${word}`);
  return `${counted(total, "file")}: ${parts.join(", ")}`;
}
