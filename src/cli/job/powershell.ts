/**
 * --powershell, where standard output is no terminal. All that goes there must then be part of one CLIXML stream: the
 * copy, tee's own reports, and what the commands of --pipe print. Where PowerShell has started tee and does not read
 * that stream, nobody would turn it back, so the same lines are written as UTF-8.
 */

import { bypassesPowerShell } from "../../host/powershell.ts";
import { delay, IS_WINDOWS } from "../../host/system.ts";
import { parentShell } from "../../host/windows/machine.ts";
import { ClixmlStream, type StandIn } from "../../io/clixml/stream.ts";
import { copy, destinationFor } from "../../io/copy.ts";
import { Output, type Sink } from "../../io/output.ts";
import { standardSink } from "../../io/sinks.ts";
import type { Source } from "../../io/source.ts";
import { quoted, say, sayOnce, writeNow } from "../messages.ts";
import type { Plan } from "./plan.ts";
import { DECODED } from "./terminal.ts";

/** After a signal: how long a command's output is still read, and then how long the last write may take. */
const PATIENCE_MS = 1000;

const stream = new ClixmlStream(standardSink(1, false), {
  isLive: !IS_WINDOWS || parentShell() === "pwsh",
  onSplitLine: () => sayOnce("standard output: a very long line is cut in two by a line from another writer"),
});

const isOrdinaryText = bypassesPowerShell();

function newWriter(standIn?: StandIn): Sink {
  return isOrdinaryText ? standardSink(1, false) : stream.newWriter(standIn);
}

// An open document is an XmlException in PowerShell. This closes it on every way out that does not wait for `finish`.
addEventListener("unload", () => writeNow(Deno.stdout, stream.takeEnding()));

/** The output of each --pipe command, and the copy that drains it. */
const captures: { source: Source; copied: Promise<void> }[] = [];
/** What kept such a copy from reaching its end. */
const captureErrors: unknown[] = [];

/** Takes the lines of tee's own reports. */
export function reportSink(): Sink {
  let writer: Sink | undefined;
  return { write: (bytes) => (writer ??= newWriter()).write(bytes) };
}

/** Takes decoded lines. Binary data passes the decoder unchanged, so --errors has to be applied to it here. */
export function stringSink(plan: Plan): Sink {
  const [{ errors }, fault] = [plan.text!.decoding, "binary data cannot be a PowerShell string"];
  return newWriter((byte) => {
    if (errors === "strict") return new Error(fault);
    const fate = errors === "escape" ? "escaped" : "replaced";
    sayOnce(`standard output: ${fault}, so some bytes are ${fate}; a file gets them whole`);
    return errors === "escape" ? `\\x${byte.toString(16).toUpperCase()}` : "_xFFFD_";
  });
}

/** Adds what the --pipe command `line` prints. It is decoded by itself: --from and --repair are about tee's input. */
export function capture(plan: Plan, line: string, source: Source): void {
  const { core, decoding } = plan.text!;
  const output = new Output("standard output", stringSink(plan));
  const copied = copy([source], [destinationFor(output, [0], DECODED, core)], {
    text: {
      core,
      decoding: { ...decoding, page: undefined, repair: false },
      notify: ({ message }) => say(`${quoted(line)}: ${message}`),
    },
    onFailure: (_, error) => captureErrors.push(error),
    onReadError: (error) => captureErrors.push(error),
  });
  captures.push({ source, copied });
}

/** Completes standard output, or throws what went wrong with it. Once `interrupted`, it does not wait for ever. */
export async function finish(interrupted: Promise<void>): Promise<void> {
  const patience = (): Promise<void> => interrupted.then(() => delay(PATIENCE_MS));
  const copied = Promise.all(captures.map(({ copied }) => copied));
  await Promise.race([copied, patience()]);
  captures.forEach(({ source }) => source.stop());
  await Promise.race([copied.then(() => stream.close()), patience()]);
  if (captureErrors.length > 0) throw captureErrors[0];
}
