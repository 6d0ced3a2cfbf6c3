/** --check: tells what each file is, and what --in-place would do with it. */

import { fixCommand } from "../cli/fix.ts";
import { eraseStatus, quoted, say, sayPlainly } from "../cli/messages.ts";
import { print } from "../cli/print.ts";
import { aligned, asciiJson, describePages, describeReport, pagesFor } from "../cli/report_text.ts";
import { Batch } from "./batch.ts";
import type { Settings } from "./settings.ts";
import { beforeDying } from "./signals.ts";
import { bomsOf, damageOf, encodingsOf, lineEndsOf } from "./summary.ts";
import { judge, type Verdict } from "./verdict.ts";

function outlook(verdict: Verdict): string {
  switch (verdict.kind) {
    case "unchanged":
      return "would stay";
    case "changed":
      return "would change";
    case "refused":
      return `would be refused: ${verdict.reason}`;
    case "passed-over":
      return `passed over: ${verdict.reason}`;
  }
}

function row(name: string, verdict: Verdict): string[] {
  const { report } = verdict;
  const facts = !report
    ? ["-", "-", "-", "-"]
    : report.binary
    ? [encodingsOf(report), "-", "-", damageOf(report)]
    : [encodingsOf(report), bomsOf(report), lineEndsOf(report), damageOf(report)];
  return [`${quoted(name)}:`, ...facts, outlook(verdict)];
}

async function fullReport(file: string, verdict: Verdict, { args, machine, decoding }: Settings): Promise<string> {
  const { report } = verdict;
  const fix = report ? await fixCommand(report, args, file) : null;
  const pages = pagesFor(args, machine, decoding);
  if (args.inspect === "json") {
    const reason = "reason" in verdict ? verdict.reason : null;
    return asciiJson({ file, ...report, fix, ...pages, verdict: verdict.kind, reason });
  }
  const body = report ? [...describeReport(report, fix), ...describePages(pages)] : [];
  return [`File:       ${quoted(file)}`, ...body, `In place:   ${outlook(verdict)}`, ""].join("\n");
}

/** Returns the exit status. */
export async function check(settings: Settings): Promise<number> {
  const { inspect, quiet } = settings.args;
  beforeDying(settings.args, eraseStatus);
  const rows: string[][] = [];
  let status = 0;
  for await (const [name, verdict] of new Batch(settings).verdicts((_, original) => judge(original, settings))) {
    const fails = verdict.kind === "changed" || verdict.kind === "refused";
    const isUnread = verdict.kind === "refused" && !verdict.report;
    if (fails) status = 1;
    if (isUnread) say(`${quoted(name)}: ${verdict.reason}`);
    if (inspect) await print(await fullReport(name, verdict, settings));
    else if (!isUnread && (fails || !quiet)) rows.push(row(name, verdict));
  }
  if (quiet) aligned(rows).forEach(sayPlainly);
  else if (rows.length > 0) await print(aligned(rows).join("\n"));
  return status;
}
