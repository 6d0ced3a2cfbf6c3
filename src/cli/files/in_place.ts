/** What --in-place says became of each file. */

import type { Settings } from "../../files/settings.ts";
import { leadingBom } from "../../files/survey.ts";
import type { Change } from "../../files/verdict.ts";
import type { Damage, Report } from "../../text/decode/report.ts";
import { encodingName, unitLength, UTF8 } from "../../text/encodings/names.ts";
import type { Arguments } from "../arguments/typed.ts";
import { quoted, say, sayPlainly } from "../messages.ts";
import { bomsOf, damageOf, describeCounts, encodingsOf, lineEndsOf, type Reporter } from "./summary.ts";

const OUTCOMES = {
  changed: "converted",
  refused: "not converted",
  unchanged: "unchanged",
  "passed-over": "passed over",
};

/** Such as `utf-16le, CRLF -> utf-8, LF`. */
function describeChange(change: Change, { form: { steps }, decoding }: Settings): string {
  const [{ report: before, form: { page, bom }, edits }, after] = [change, change.result!];
  const [read, oldBom] = [encodingsOf(before), leadingBom(before)];
  const written = read === "ascii" && !bom && unitLength(page) === 1 ? read : encodingName(page);
  // UTF-16 mostly has a BOM, so that is mentioned only if the encoding stays the same.
  const mentionsBom = (page = UTF8): boolean => read === written || unitLength(page) === 1;
  const mixed = read.split("+").filter((name) => name !== "ascii").length > 1 ? "mixed " : "";
  const oldBoms = before.boms.length > 0 && mentionsBom(oldBom) ? ` with ${bomsOf(before)}` : "";
  const from = `${mixed}${read}${oldBoms}, ${lineEndsOf(before)}`;
  const to = `${written}${bom && mentionsBom(page) ? " with BOM" : ""}, ${lineEndsOf(after)}`;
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
const TOLD_OTHERWISE: Damage["kind"][] = ["false-bom", "lost-characters", "undecodable"];

/** Undefined if converting the file with these settings leaves no damage in it. */
function describeDamageLeft(report: Report, { decoding }: Settings): string | undefined {
  const damage = report.damage
    .filter(({ kind, repairable }) => repairable !== decoding.repair && !TOLD_OTHERWISE.includes(kind));
  if (damage.length === 0) return undefined;
  return `has damage that --repair ${decoding.repair ? "cannot" : "would"} undo: ${damageOf({ ...report, damage })}`;
}

export function inPlaceReporter({ quiet, recursive, repair }: Arguments, settings: Settings): Reporter {
  return {
    add({ name, isFound }, verdict) {
      const tell = (message: string): void => say(`${quoted(name)}: ${message}`);
      if (verdict.kind === "passed-over" && isFound) return;
      if ("reason" in verdict) return tell(`${OUTCOMES[verdict.kind]}: ${verdict.reason}`);
      if (verdict.kind === "changed") {
        if (!quiet) sayPlainly(`${quoted(name)}: ${describeChange(verdict, settings)}`);
        verdict.warnings.forEach(tell);
      }
      // Of a file that nobody asked to mend and that was not touched, there is nothing to say.
      const left = (verdict.kind === "changed" || repair) && !quiet && describeDamageLeft(verdict.report, settings);
      if (left) tell(left);
    },
    end(counts) {
      if (recursive && !quiet) sayPlainly(describeCounts(counts, OUTCOMES));
    },
  };
}
