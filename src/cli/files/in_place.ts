/** What --in-place says became of each file. */

import type { Entry } from "../../files/listing.ts";
import type { Settings } from "../../files/settings.ts";
import type { Verdict } from "../../files/verdict.ts";
import type { Arguments } from "../arguments.ts";
import { quoted, say, sayPlainly } from "../messages.ts";
import { type Counts, describeChange, describeCounts, describeDamageLeft } from "./summary.ts";

const OUTCOMES = {
  "changed": "converted",
  "refused": "not converted",
  "unchanged": "unchanged",
  "passed-over": "passed over",
};

export class InPlaceReport {
  readonly #args: Arguments;
  readonly #settings: Settings;

  constructor(args: Arguments, settings: Settings) {
    this.#args = args;
    this.#settings = settings;
  }

  add({ name, isFound }: Entry, verdict: Verdict): void {
    const tell = (message: string): void => say(`${quoted(name)}: ${message}`);
    if (verdict.kind === "passed-over" && isFound) return;
    if ("reason" in verdict) return tell(`${OUTCOMES[verdict.kind]}: ${verdict.reason}`);
    if (verdict.kind === "changed") {
      if (!this.#args.quiet) sayPlainly(`${quoted(name)}: ${describeChange(verdict, this.#settings)}`);
      verdict.warnings.forEach(tell);
    }
    // Of a file that nobody asked to mend and that was not touched, there is nothing to say.
    const isWorkedOn = verdict.kind === "changed" || this.#args.repair;
    const left = isWorkedOn && !this.#args.quiet && describeDamageLeft(verdict.report, this.#settings);
    if (left) tell(left);
  }

  end(counts: Counts): void {
    if (this.#args.recursive && !this.#args.quiet) sayPlainly(describeCounts(counts, OUTCOMES));
  }
}
