/** What --check says each file is, and what --in-place would do with it. */

import type { Entry } from "../../files/listing.ts";
import type { Settings } from "../../files/settings.ts";
import type { Verdict } from "../../files/verdict.ts";
import type { Locale } from "../../text/encodings/locales.ts";
import type { Arguments } from "../arguments.ts";
import { fixCommand } from "../fix.ts";
import { print, quoted, say, sayPlainly } from "../messages.ts";
import { aligned, asciiJson, describePages, describeReport, type Pages, pagesFor } from "../report_text.ts";
import { bomsOf, type Counts, damageOf, describeCounts, encodingsOf, lineEndsOf } from "./summary.ts";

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

export class CheckReport {
  readonly #args: Arguments;
  readonly #pages: Pages;
  readonly #rows: string[][] = [];

  constructor(args: Arguments, { decoding }: Settings, machine: Locale | undefined) {
    this.#args = args;
    this.#pages = pagesFor(args, machine, decoding);
  }

  add({ name, isFound }: Entry, verdict: Verdict): Promise<void> | void {
    const { inspect, quiet } = this.#args;
    const fails = verdict.kind === "changed" || verdict.kind === "refused";
    const isUnread = verdict.kind === "refused" && !verdict.report;
    if (isUnread) say(`${quoted(name)}: ${verdict.reason}`);
    if (!fails && (isFound || (this.#args.recursive && verdict.kind === "unchanged"))) return;
    if (inspect) return this.#printInFull(name, verdict);
    if (!isUnread && (fails || !quiet)) this.#rows.push(row(name, verdict));
  }

  async #printInFull(file: string, verdict: Verdict): Promise<void> {
    const { report } = verdict;
    const fix = report ? await fixCommand(report, this.#args, file) : null;
    if (this.#args.inspect === "json") {
      const reason = "reason" in verdict ? verdict.reason : null;
      return print(asciiJson({ file, ...report, fix, ...this.#pages, verdict: verdict.kind, reason }));
    }
    const body = report ? [...describeReport(report, fix), ...describePages(this.#pages)] : [];
    return print([`File:       ${quoted(file)}`, ...body, `In place:   ${outlook(verdict)}`, ""].join("\n"));
  }

  async end(counts: Counts): Promise<void> {
    const { inspect, quiet, recursive } = this.#args;
    const lines = aligned(this.#rows);
    if (recursive && !quiet) lines.push(describeCounts(counts, OUTLOOKS));
    if (quiet || inspect === "json") lines.forEach(sayPlainly);
    else if (lines.length > 0) await print(lines.join("\n"));
  }
}
