/** What a signal does to a job: it is passed on to the program, and the outputs are completed before tee ends. */

import { onSignals, type Signal, SIGNAL_NUMBERS } from "../../host/signals.ts";
import { delay } from "../../host/system.ts";
import type { Output } from "../../io/output.ts";
import { settlesWithin } from "../../io/source.ts";
import { canSay, quoted, say } from "../messages.ts";
import type { Job } from "./job.ts";

/** The signals that -i ignores. */
export const INTERRUPTS: Signal[] = ["SIGINT", "SIGBREAK"];
/** A program that runs on for this long after a signal has handled it, and the job goes on as before. */
const SURVIVAL_MS = 10_000;
/** After a signal: how long a dead program's pipe is still read, and how long a write may take. */
const LAST_READS_MS = 300;
const LAST_WRITE_MS = 1000;

async function dropIfStalled(job: Job, output: Output, signal: Signal): Promise<void> {
  if (output.sink.neverStalls || await settlesWithin(output.idle, LAST_WRITE_MS) || !output.isOpen) return;
  output.abandon(signal);
  job.hasFailed = true;
  // Saying so could block on the same reader, if standard error shares its pipe.
  if (canSay()) say(`${quoted(output.name)}: its reader has stalled, so after ${signal} it gets no more`);
}

/** A running program decides for itself whether a signal ends it, and tee goes on until it does. */
async function finishAfter(job: Job, signal: Signal, onInterrupted: () => void): Promise<void> {
  const { program } = job;
  if (program && !program.hasEnded) {
    if (!await settlesWithin(program.ended, SURVIVAL_MS)) return;
  } else if (!program || (await program.ended).signal !== SIGNAL_NUMBERS[signal]) {
    job.fatalSignal ??= signal;
  }
  job.isInterrupted = true;
  if (!program) job.stopReading();
  onInterrupted();
  // The program's last output may still be in its pipe, which a grandchild may hold open for ever.
  for (let round = 0;; round++) {
    await Promise.all(job.outputs.map((output) => dropIfStalled(job, output, signal)));
    await delay(LAST_READS_MS);
    if (round > 0) job.stopReading();
  }
}

/** Resolves once a signal has asked tee to finish. A signal that comes before `started` resolves waits for that. */
export function listenForSignals(job: Job, started: Promise<void>): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<void>();
  const ignores = (signal: Signal): boolean => !!job.plan.ignoreInterrupts && INTERRUPTS.includes(signal);
  onSignals([...INTERRUPTS, "SIGTERM", "SIGHUP", ...job.plan.run ? ["SIGQUIT" as const] : []], async (signal) => {
    await started;
    if (ignores(signal)) return job.program?.relayIfFromKey(signal);
    if (job.program && !job.program.hasEnded) job.program.relay(signal);
    finishAfter(job, signal, resolve);
  });
  started.then(() => {
    if (job.program) job.program.onKeySignal = (signal) => ignores(signal) || finishAfter(job, signal, resolve);
  });
  return promise;
}
