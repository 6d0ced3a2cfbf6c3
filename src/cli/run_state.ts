/** What the parts of a job share: its input, its outputs, and how it is going to end. */

import type { Signal } from "../host/signals.ts";
import type { Output } from "../io/output.ts";
import type { Opened } from "./destinations.ts";
import type { Input } from "./input.ts";

export class RunState {
  input: Input = { sources: [] };
  readonly opened: Opened = { destinations: [], pipes: new Map(), staged: new Map() };
  hasFailed = false;
  /** A signal has asked tee to finish. */
  isInterrupted = false;
  /** The signal that tee will end by, once its outputs are complete. */
  fatalSignal: Signal | undefined;

  get outputs(): Output[] {
    return this.opened.destinations.map(({ output }) => output);
  }

  stopReading(error?: unknown): void {
    this.input.sources.forEach((source) => source.stop(error));
  }
}
