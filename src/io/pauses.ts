/** When the decoder and the line steps should stop waiting for more input. */

import type { Arrival } from "./source.ts";

/** How long the input must be quiet before doubtful bytes are decided. The promise is 50 ms. */
const PAUSE_MS = 40;
/** The line steps get a pause after this much waiting, even if it came in many short waits. */
const LONGEST_HOLD_MS = 200;
/** A read this large comes from a file or from a program that is ahead of tee, so its time is no waiting. */
const BULK_READ = 32 * 1024;

/**
 * Times the reads of one source. Only waiting for input counts, not work or slow outputs, so that a recording which
 * is read at full speed gives the same result on any machine.
 */
export class Pauses {
  #isQuiet = false;
  #patience: number | undefined;
  #readStart = 0;
  #waited = 0;

  /** How many milliseconds the next read may wait before it reports a pause. Undefined is for ever. */
  beforeRead(isDecoderHolding: boolean, areStepsHolding: boolean): number | undefined {
    if (this.#isQuiet) this.#patience = areStepsHolding ? LONGEST_HOLD_MS : undefined;
    else this.#patience = isDecoderHolding || areStepsHolding ? PAUSE_MS : undefined;
    if (this.#patience !== undefined) this.#readStart = Date.now();
    return this.#patience;
  }

  /** If the line steps are due a pause, returns the milliseconds waited since their last one. */
  afterRead(arrival: Arrival): number | undefined {
    this.#isQuiet = arrival === "pause";
    if (this.#patience === undefined || arrival === "end") return undefined;
    if (arrival === "pause") this.#waited += this.#patience;
    // Any time beyond the patience was the machine's doing, and the clock may be set back.
    else if (arrival.length < BULK_READ) {
      this.#waited += Math.max(0, Math.min(Date.now() - this.#readStart, this.#patience));
    }
    if (!this.#isQuiet && this.#waited < LONGEST_HOLD_MS) return undefined;
    const waited = this.#waited;
    this.#waited = 0;
    return waited;
  }
}
