/** The messages between tee and the leader of the program's session: a line of JSON each, on a socket. */

import { write } from "../../host/posix/descriptors.ts";
import { DescriptorSource } from "../../io/descriptor_source.ts";
import type { Ending } from "../child.ts";

/** The leader's first argument. The program's words follow it. The numbers are descriptors that it inherits. */
export interface LeaderSetup {
  channel: number;
  /** Of the pseudo-terminal. */
  path: string;
  /** The user's terminal, if there is one. */
  keyboard?: number;
  /** Whether the pseudo-terminal is the program's input. If not, it gets the leader's. */
  readsTerminal: boolean;
}

/** From the leader. */
export type Report =
  | { kind: "started"; pid: number }
  | { kind: "failed"; reason: string; isMissing: boolean }
  | { kind: "stopped" }
  | { kind: "ended"; ending: Ending };

/** To the leader. `modes` are those to restore on the user's terminal if tee dies, or null if it has changed none. */
export type Order = { kind: "start" | "continue" } | { kind: "guard"; modes: number[] | null };

export class Channel<Sent, Received> {
  readonly #fd: number;
  readonly #source: DescriptorSource;
  readonly #decoder = new TextDecoder();
  #unread = "";

  constructor(fd: number) {
    this.#fd = fd;
    this.#source = new DescriptorSource(fd);
  }

  send(message: Sent): void {
    let rest = new TextEncoder().encode(`${JSON.stringify(message)}\n`);
    try {
      while (rest.length > 0 && !this.#source.isStopped) rest = rest.subarray(write(this.#fd, rest));
    } catch {
      // The other side has gone, which `receive` reports.
    }
  }

  /** Resolves to undefined once either side has closed the channel. */
  async receive(): Promise<Received | undefined> {
    while (!this.#unread.includes("\n")) {
      const arrival = await this.#source.read().catch(() => "end" as const);
      if (typeof arrival === "string") return undefined;
      this.#unread += this.#decoder.decode(arrival, { stream: true });
    }
    const [line, ...rest] = this.#unread.split("\n");
    this.#unread = rest.join("\n");
    return JSON.parse(line!);
  }

  close(): void {
    this.#source.stop();
  }
}
