/** --inspect: takes in the input as one more output, and prints the report. */

import { fileBehind, STDIN } from "../host/descriptors.ts";
import type { Destination } from "../io/copy.ts";
import { Output } from "../io/output.ts";
import { Inspector } from "../text/decode/inspector.ts";
import type { Report } from "../text/decode/report.ts";
import { fixCommand } from "./fix.ts";
import { print } from "./messages.ts";
import type { Plan } from "./plan.ts";
import { asciiJson, describePages, describeReport, pagesFor } from "./report_text.ts";

/** Such a name, as a shell makes for `<(command)`, means nothing to the next command. */
const DESCRIPTOR_PATH = /^\/(dev\/stdin$|(dev|proc\/self)\/fd\/)/;

export class Inspection {
  readonly #plan: Plan;
  /** For the input, and then for a program's standard error. */
  readonly #inspectors: Inspector[];

  /** Adds itself to `destinations`. */
  constructor(plan: Plan, destinations: Destination[]) {
    this.#plan = plan;
    this.#inspectors = (plan.stderr ? [0, 1] : [0]).map((source) => {
      const inspector = new Inspector({ ...plan.text!.decoding, repair: true });
      const output = new Output("--inspect", { neverStalls: true, write: (bytes) => inspector.push(bytes()) });
      destinations.push({ output, sources: [source] });
      return inspector;
    });
  }

  async print(): Promise<void> {
    const plan = this.#plan;
    const [report, stderr] = this.#inspectors.map((inspector) => inspector.report()) as [Report, Report?];
    const named = plan.input !== undefined && !DESCRIPTOR_PATH.test(plan.input) ? plan.input : undefined;
    const redirected = plan.input === undefined ? await fileBehind(STDIN) : undefined;
    const input = named ?? redirected?.path;
    const fix = await fixCommand(report, plan, input);
    const pages = pagesFor(plan, plan.machine, plan.text!.decoding);
    if (plan.inspect === "json") return print(asciiJson({ ...report, fix, ...pages, stderr }, 2));
    const [shown, remark] = !fix || input !== undefined || plan.run
      ? [fix]
      : redirected
      ? [`${fix} < FILE`, "In place of FILE, put the file that was inspected."]
      : [`... | ${fix}`, "In place of the dots, put the command whose output was inspected."];
    const lines = [
      ...describeReport(report, shown, remark),
      ...describePages(pages),
      ...stderr ? ["", "Standard error", ...describeReport(stderr, await fixCommand(stderr, plan, input))] : [],
    ];
    return print(lines.join("\n"));
  }
}
