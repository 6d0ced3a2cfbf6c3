/** The line on a terminal that shows how far long work has come. */

import { isInBackground } from "../../host/posix/groups.ts";
import { consoleSize } from "../../host/system.ts";
import { type Arrival, Source } from "../../io/source.ts";
import { eraseStatus, showStatus } from "../messages.ts";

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

/**
 * Gives a function to call with the bytes done so far. It draws the line, since a timer would slow every start.
 * `measure` gives the number of bytes in all, and is only called if the work proves long.
 */
export function progressLine(measure: () => number): (done: number) => void {
  const start = performance.now();
  let nextDrawing = start + FIRST_SHOWN_MS;
  let total: number | undefined;
  return (done) => {
    const now = performance.now();
    if (now < nextDrawing) return;
    nextDrawing = now + REDRAWN_MS;
    // A job in the background would draw on the shell's prompt.
    if (isInBackground(2)) return;
    // A line that wraps cannot be drawn over, and some terminals wrap as soon as the last column is filled.
    const longest = (consoleSize()?.columns ?? Infinity) - 1;
    showStatus(describeProgress(done, total ??= measure(), now - start).slice(0, longest));
  };
}

/** A file of `size` bytes whose reading shows progress. */
export class ProgressSource extends Source {
  readonly #source: Source;
  readonly #show: (done: number) => void;
  #done = 0;

  constructor(source: Source, size: number) {
    super();
    this.#source = source;
    this.saved = source.saved;
    this.#show = progressLine(() => size);
  }

  protected async next(patience: number | undefined, room?: () => Uint8Array): Promise<Arrival> {
    const arrival = await this.#source.read(patience, room);
    if (arrival === "end") eraseStatus();
    else if (arrival !== "pause" && !this.isStopped) this.#show(this.#done += arrival.length);
    return arrival;
  }

  protected override release(reason: unknown): void {
    this.#source.stop(reason);
    eraseStatus();
  }
}
