/** Prints what tee itself has to say on standard output. */

import { standardSink } from "../io/sinks.ts";
import { eraseStatus } from "./messages.ts";

/** Writes `text` and a line end to standard output. */
export async function print(text: string): Promise<void> {
  eraseStatus();
  const bytes = new TextEncoder().encode(`${text}\n`);
  await standardSink(1, false).write(() => bytes);
}
