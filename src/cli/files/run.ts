/** The command when it works on files, from its arguments to its exit status. */

import { Batch } from "../../files/batch.ts";
import { type Entry, FOLDER, listEntries } from "../../files/listing.ts";
import { clearUpAll } from "../../files/replacement.ts";
import type { Settings } from "../../files/settings.ts";
import { dieBy, onSignals, type Signal } from "../../host/signals.ts";
import { IS_WINDOWS, statOf } from "../../host/system.ts";
import type { Locale } from "../../text/encodings/locales.ts";
import { resolveDecoding, resolveTextForm } from "../../text/options/resolve.ts";
import { checkCombination } from "../arguments/combinations.ts";
import type { Arguments } from "../arguments/typed.ts";
import { INTERRUPTS } from "../job/signals.ts";
import { eraseStatus, sayFailure } from "../messages.ts";
import { machineLocale } from "../reports/code_pages.ts";
import { progressLine } from "../reports/progress.ts";
import { checkReporter } from "./check.ts";
import { inPlaceReporter } from "./in_place.ts";
import type { Counts } from "./summary.ts";

/** Besides the interrupts, the signals that kill a program and that it can catch. */
const FATAL: Signal[] = ["SIGTERM", "SIGHUP", "SIGQUIT", "SIGALRM", "SIGVTALRM", "SIGXCPU", "SIGUSR1", "SIGUSR2"];

function clearUpBeforeDying({ ignoreInterrupts }: Arguments): void {
  const clearUp = (): void => {
    clearUpAll();
    eraseStatus();
  };
  addEventListener("unload", clearUp);
  onSignals([...INTERRUPTS, ...FATAL], async (signal) => {
    if (ignoreInterrupts && INTERRUPTS.includes(signal)) return;
    clearUp();
    Deno.exit(await dieBy(signal));
  });
  // With a listener, a write past `ulimit -f` fails like one to a full disk, and does not kill.
  if (!IS_WINDOWS) Deno.addSignalListener("SIGXFSZ", () => {});
}

function resolveSettings(args: Arguments, machine: Locale | undefined): Settings {
  const decoding = resolveDecoding({ ...args, errors: args.errors ?? "strict" }, machine);
  const { text = {} } = args.groups[0]!;
  const keepsEncoding = text.to?.toLowerCase() === "same";
  const form = resolveTextForm(keepsEncoding ? { ...text, to: undefined } : text, decoding.locale);
  const reportsDamage = !(args.inPlace && args.quiet);
  return { ...args, decoding, form, keepsEncoding, bom: text.bom, reportsDamage, onLeftover: sayFailure };
}

function totalSize(entries: Entry[]): number {
  return entries.reduce((sum, { path, verdict }) => sum + (verdict ? 0 : statOf(path)?.size ?? 0), 0);
}

export async function runOnFiles(args: Arguments): Promise<number> {
  await checkCombination(args);
  const settings = resolveSettings(args, await machineLocale());
  const entries = listEntries(args.groups[0]!.files, args);
  clearUpBeforeDying(args);
  const reporter = args.inPlace ? inPlaceReporter(args, settings) : await checkReporter(args);
  const progress = Deno.stderr.isTerminal() ? progressLine(() => totalSize(entries)) : () => {};
  const counts: Counts = { "changed": 0, "unchanged": 0, "refused": 0, "passed-over": 0 };
  await new Batch(settings, {
    verdict: (entry, verdict) => (counts[verdict.kind]++, reporter.add(entry, verdict)),
    progress,
  }).run(entries);
  eraseStatus();
  await reporter.end(counts);
  // A check that has read nothing must not pass.
  const hasOnlyFolders = entries.length > 0 && entries.every(({ verdict }) => verdict === FOLDER);
  if (args.check && hasOnlyFolders) throw new Error("no file was checked; -r enters folders");
  return Number(counts.refused > 0 || (!!args.check && counts.changed > 0));
}
