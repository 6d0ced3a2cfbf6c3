/** --inspect: takes in the input as one more output, and prints the report. */

import { fileBehind, STDIN } from "../../host/descriptors.ts";
import { Inspector } from "../../text/decode/inspector.ts";
import type { Report } from "../../text/decode/report.ts";
import { print } from "../messages.ts";
import { describePages, pagesFor } from "../reports/code_pages.ts";
import { fixCommand } from "../reports/fix.ts";
import { asciiJson, describeReport } from "../reports/report.ts";
import type { Job } from "./job.ts";
import type { Plan } from "./plan.ts";

/** Such a name, as a shell makes for `<(command)`, means nothing to the next command. */
const DESCRIPTOR_PATH = /^\/(dev\/stdin$|(dev|proc\/self)\/fd\/)/;

async function printReports(plan: Plan, report: Report, stderr?: Report): Promise<void> {
  const named = plan.input !== undefined && !DESCRIPTOR_PATH.test(plan.input) ? plan.input : undefined;
  const redirected = plan.input === undefined ? await fileBehind(STDIN) : undefined;
  const input = named ?? redirected?.path;
  const [fix, pages] = [await fixCommand(report, plan, input), await pagesFor(plan.locale)];
  if (plan.inspect === "json") return print(asciiJson({ ...report, fix, ...pages, stderr }, 2));
  const [shown, remark] = !fix || input !== undefined || plan.run
    ? [fix]
    : redirected
    ? [`${fix} < FILE`, "In place of FILE, put the file that was inspected."]
    : [`... | ${fix}`, "In place of the dots, put the command whose output was inspected."];
  const lines = [...describeReport(report, shown, remark), ...describePages(pages)];
  if (stderr) lines.push("", "Standard error", ...describeReport(stderr, await fixCommand(stderr, plan, input)));
  return print(lines.join("\n"));
}

/** Adds an inspector for each of the job's sources. The result prints their reports, once the copy has ended. */
export function startInspection(job: Job): () => Promise<void> {
  const [output, errors] = job.sources.map((_, source) => {
    const inspector = new Inspector({ ...job.plan.text!.decoding, repair: true });
    job.addOutput("--inspect", { neverStalls: true, write: (bytes) => inspector.push(bytes()) }, undefined, [source]);
    return inspector;
  });
  return async () => await printReports(job.plan, output!.report(), errors?.report());
}
