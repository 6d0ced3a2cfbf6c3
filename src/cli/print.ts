/** Prints what tee itself has to say on standard output. */

import type { Sink } from "../io/output.ts";
import { standardSink } from "../io/sinks.ts";
import { eraseStatus } from "./messages.ts";

let sink: Sink | undefined;

/** Sends all that is printed from now on through `wrapper`, which stands for standard output. */
export function printThrough(wrapper: Sink): void {
  sink = wrapper;
}

/** Writes `text` and a line end to standard output. */
export async function print(text: string): Promise<void> {
  eraseStatus();
  const bytes = new TextEncoder().encode(`${text}\n`);
  await (sink ?? standardSink(1, false)).write(() => bytes);
}
