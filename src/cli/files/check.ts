/** What --check says each file is, and what --in-place would do with it. */

import type { Verdict } from "../../files/verdict.ts";
import type { Arguments } from "../arguments/typed.ts";
import { print, quoted, say, sayPlainly } from "../messages.ts";
import { describePages, type Pages, pagesFor } from "../reports/code_pages.ts";
import { fixCommand } from "../reports/fix.ts";
import { aligned, asciiJson, describeReport } from "../reports/report.ts";
import { bomsOf, damageOf, describeCounts, encodingsOf, lineEndsOf, type Reporter } from "./summary.ts";

const OUTLOOKS = {
  "changed": "would change",
  "refused": "would be refused",
  "unchanged": "would stay",
  "passed-over": "passed over",
};

function outlook(verdict: Verdict): string {
  return OUTLOOKS[verdict.kind] + ("reason" in verdict ? `: ${verdict.reason}` : "");
}

function row(name: string, verdict: Verdict): string[] {
  const { report } = verdict;
  const facts = !report
    ? ["-", "-", "-", "-"]
    : verdict.kind === "passed-over" && verdict.reason === "binary"
    ? ["binary", "-", "-", damageOf(report)]
    : [encodingsOf(report), bomsOf(report), lineEndsOf(report), damageOf(report)];
  return [`${quoted(name)}:`, ...facts, outlook(verdict)];
}

async function printInFull(args: Arguments, pages: Pages, file: string, verdict: Verdict): Promise<void> {
  const { report } = verdict;
  const fix = report ? await fixCommand(report, args, file) : null;
  const reason = "reason" in verdict ? verdict.reason : null;
  if (args.inspect === "json") {
    return print(asciiJson({ file, ...report, fix, ...pages, verdict: verdict.kind, reason }));
  }
  const body = report ? [...describeReport(report, fix), ...describePages(pages)] : [];
  return print([`File:       ${quoted(file)}`, ...body, `In place:   ${outlook(verdict)}`, ""].join("\n"));
}

export async function checkReporter(args: Arguments): Promise<Reporter> {
  const { inspect, quiet, recursive } = args;
  const pages = await pagesFor(args.locale);
  const rows: string[][] = [];
  return {
    add({ name, isFound }, verdict) {
      const fails = verdict.kind === "changed" || verdict.kind === "refused";
      const isUnread = verdict.kind === "refused" && !verdict.report;
      if (isUnread) say(`${quoted(name)}: ${verdict.reason}`);
      if (!fails && (isFound || (recursive && verdict.kind === "unchanged"))) return;
      if (inspect) return printInFull(args, pages, name, verdict);
      if (!isUnread && (fails || !quiet)) rows.push(row(name, verdict));
    },
    async end(counts) {
      const lines = aligned(rows);
      if (recursive && !quiet) lines.push(describeCounts(counts, OUTLOOKS));
      if (quiet || inspect === "json") lines.forEach(sayPlainly);
      else if (lines.length > 0) await print(lines.join("\n"));
    },
  };
}
