/** The line on a terminal that shows how far long work has come. */

import { isInBackground } from "../host/posix/groups.ts";
import { consoleSize } from "../host/system.ts";
import { type Arrival, Source } from "../io/source.ts";
import { eraseStatus, showStatus } from "./messages.ts";

/** Work that ends sooner than this shows nothing. */
const FIRST_SHOWN_MS = 1000;
const REDRAWN_MS = 200;

function amount(bytes: number): string {
  const power = Math.min(Math.max(Math.floor(Math.log2(bytes) / 10), 1), 4);
  return `${(bytes / 1024 ** power).toFixed(1)} ${"KMGT"[power - 1]}iB`;
}

export function describeProgress(done: number, total: number, milliseconds: number): string {
  // A file may grow while it is read.
  const share = Math.floor(100 * done / Math.max(total, done, 1));
  return `tee: ${share}% of ${amount(Math.max(total, done))}, ${amount(1000 * done / milliseconds)}/s`;
}

/** It is drawn when work is done and not by a timer, which would slow every start. */
export class Progress {
  readonly #measure: () => number;
  #total: number | undefined;
  readonly #start = performance.now();
  #nextDrawing = this.#start + FIRST_SHOWN_MS;

  /** `measure` gives the number of bytes in all. It is only called if the work proves long. */
  constructor(measure: () => number) {
    this.#measure = measure;
  }

  reach(done: number): void {
    const now = performance.now();
    if (now < this.#nextDrawing) return;
    this.#nextDrawing = now + REDRAWN_MS;
    // A job in the background would draw on the shell's prompt.
    if (isInBackground(2)) return;
    // A line that wraps cannot be drawn over, and some terminals wrap as soon as the last column is filled.
    const longest = (consoleSize()?.columns ?? Infinity) - 1;
    showStatus(describeProgress(done, this.#total ??= this.#measure(), now - this.#start).slice(0, longest));
  }
}

/** A file of `size` bytes whose reading shows progress. */
export class WatchedSource extends Source {
  readonly #source: Source;
  readonly #progress: Progress;
  #done = 0;

  constructor(source: Source, size: number) {
    super();
    this.#source = source;
    this.saved = source.saved;
    this.#progress = new Progress(() => size);
  }

  protected async next(patience: number | undefined, room?: () => Uint8Array): Promise<Arrival> {
    const arrival = await this.#source.read(patience, room);
    if (arrival === "end") eraseStatus();
    else if (arrival !== "pause" && !this.isStopped) this.#progress.reach(this.#done += arrival.length);
    return arrival;
  }

  protected override release(reason: unknown): void {
    this.#source.stop(reason);
    eraseStatus();
  }
}
