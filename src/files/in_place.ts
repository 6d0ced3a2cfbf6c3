/** --in-place: converts each file, and says what became of it. */

import { eraseStatus, quoted, say, sayPlainly } from "../cli/messages.ts";
import { UTF8 } from "../text/encodings.ts";
import { Inspector } from "../text/inspector.ts";
import { counted } from "../text/notice.ts";
import type { TextForm } from "../text/resolve.ts";
import { Batch } from "./batch.ts";
import type { WriteNew } from "./conversion.ts";
import type { Original } from "./original.ts";
import { Replacement } from "./replacement.ts";
import type { Settings } from "./settings.ts";
import { beforeDying } from "./signals.ts";
import { describeChange, describeDamageLeft } from "./summary.ts";
import { judge, type Verdict } from "./verdict.ts";

async function convertFile(
  name: string,
  original: Original,
  replacement: Replacement,
  settings: Settings,
): Promise<Verdict> {
  // The line that tells of the change describes what was really written.
  let result: Inspector | undefined;
  const writerFor = ({ page = UTF8 }: TextForm): WriteNew => {
    if (!settings.args.quiet) result = new Inspector({ page, repair: false, errors: "escape" });
    return (bytes) => {
      replacement.write(bytes);
      // A copy, since the bytes lie in the core's memory, where the inspector would take them to be in its own room.
      result?.push(bytes.slice());
    };
  };
  try {
    const verdict = await judge(original, settings, writerFor);
    if (verdict.kind !== "changed") return verdict;
    await replacement.commit();
    if (result) {
      sayPlainly(`${quoted(name)}: ${describeChange(verdict.report, result.report(), verdict.page, settings)}`);
    }
    const otherLinks = (original.info.nlink ?? 1) - 1;
    const links = otherLinks > 0 ? [`the old content stays under its ${counted(otherLinks, "other hard link")}`] : [];
    for (const warning of [...verdict.warnings, ...links]) say(`${quoted(name)}: ${warning}`);
    return verdict;
  } finally {
    result?.free();
  }
}

/** Returns the exit status. */
export async function convertInPlace(settings: Settings): Promise<number> {
  let underWay: Replacement | undefined;
  beforeDying(settings.args, () => {
    underWay?.clearUp();
    eraseStatus();
  });
  const handle = async (name: string, original: Original): Promise<Verdict> => {
    const replacement = underWay = new Replacement(name, original, settings.args.backup);
    return await convertFile(name, original, replacement, settings).finally(() => replacement.clearUp());
  };
  let status = 0;
  for await (const [name, verdict] of new Batch(settings).verdicts(handle)) {
    if (verdict.kind === "passed-over") say(`${quoted(name)}: passed over: ${verdict.reason}`);
    // Of a file that nobody asked to mend and that was not touched, there is nothing to say.
    const isWorkedOn = verdict.kind === "changed" || (verdict.kind === "unchanged" && settings.decoding.repair);
    const left = isWorkedOn && !settings.args.quiet && describeDamageLeft(verdict.report!, settings);
    if (left) say(`${quoted(name)}: ${left}`);
    if (verdict.kind !== "refused") continue;
    say(`${quoted(name)}: not converted: ${verdict.reason}`);
    status = 1;
  }
  return status;
}
