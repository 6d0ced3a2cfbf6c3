/** A POSIX descriptor as a source. It needs `hasLibc`. */

import { close, enlargePipe, read } from "../host/posix/descriptors.ts";
import { BRIEFLY_MS, isReady, READABLE, whenReady } from "../host/posix/poll.ts";
import { alternatingBuffers, type Arrival, Source } from "./source.ts";

/** Signals are heard only when the event loop turns, so one read in this many goes through it. */
const READS_PER_TURN = 64;
/** After this many bytes the input counts as a bulk stream. */
const BULK_BYTES = 1 << 20;

/** Reads only what is there already. That never blocks or spins, and loses nothing when stopped. */
export class DescriptorSource extends Source {
  protected readonly fd: number;
  readonly #nextBuffer = alternatingBuffers();
  #reads = 0;
  #bytesUntilBulk = BULK_BYTES;

  constructor(fd: number) {
    super();
    this.fd = fd;
  }

  protected async next(patience: number | undefined, room: () => Uint8Array = this.#nextBuffer): Promise<Arrival> {
    while (true) {
      if (++this.#reads % READS_PER_TURN === 0 || !isReady(this.fd, READABLE, BRIEFLY_MS)) {
        if (!await whenReady(this.fd, READABLE, patience)) return "pause";
        if (this.isStopped) return "end";
      }
      const buffer = room();
      const length = this.fill(buffer);
      if (length === 0) return "end";
      if (length === undefined) continue;
      if (this.#bytesUntilBulk > 0 && (this.#bytesUntilBulk -= length) <= 0) enlargePipe(this.fd);
      return buffer.subarray(0, length);
    }
  }

  /** Reads once. Returns how many bytes came, 0 at the end, and undefined if there was nothing after all. */
  protected fill(buffer: Uint8Array): number | undefined {
    return read(this.fd, buffer);
  }

  protected override release(): void {
    if (this.fd > 2) close(this.fd);
  }
}
