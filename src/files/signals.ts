/** Lets work on files clear up before tee ends early, as by a signal. */

import type { Arguments } from "../cli/arguments.ts";
import { dieBy, onSignals, type Signal } from "../host/signals.ts";
import { IS_WINDOWS } from "../host/system.ts";

const INTERRUPTS: Signal[] = ["SIGINT", "SIGBREAK"];
const OTHER_FATAL_SIGNALS: Signal[] = [
  "SIGTERM",
  "SIGHUP",
  "SIGQUIT",
  "SIGALRM",
  "SIGVTALRM",
  "SIGXCPU",
  "SIGUSR1",
  "SIGUSR2",
];

export function beforeDying({ ignoreInterrupts }: Arguments, clearUp: () => void): void {
  addEventListener("unload", clearUp);
  onSignals([...INTERRUPTS, ...OTHER_FATAL_SIGNALS], async (signal) => {
    if (ignoreInterrupts && INTERRUPTS.includes(signal)) return;
    clearUp();
    Deno.exit(await dieBy(signal));
  });
  // With a listener, a write past `ulimit -f` fails like one to a full disk, and does not kill.
  if (!IS_WINDOWS) Deno.addSignalListener("SIGXFSZ", () => {});
}
