/** Goes through the files that the user named, one at a time. */

import { eraseStatus } from "../cli/messages.ts";
import { Progress } from "../cli/progress.ts";
import { delay, isDevicePath, reasonOf, statOf } from "../host/system.ts";
import { pathsNamedBy } from "../io/wildcards.ts";
import { Original } from "./original.ts";
import type { Settings } from "./settings.ts";
import { readingsOfEach, type Verdict } from "./verdict.ts";

/** Signals are heard only when the event loop turns, so the work stops this often to let it. */
const TURN_MS = 50;

/** What a name leads to, so that a file is known again under another spelling or through a symbolic link. */
function identityOf(name: string): string {
  try {
    return isDevicePath(name) ? name : Deno.realPathSync(name);
  } catch {
    return name;
  }
}

export class Batch {
  /** Each file once, under the first name that it was given. */
  readonly #names = new Map<string, string>();
  readonly #settings: Settings;
  readonly #progress: Progress | undefined;
  /** The size of the files that are finished, and the share of the present one that has been read. */
  #done = 0;
  /** What that will be after the present file. Some files are read more often than foreseen. */
  #doneAfter = 0;
  #nextTurn = performance.now() + TURN_MS;

  constructor(settings: Settings) {
    this.#settings = settings;
    for (const name of settings.args.groups[0]!.files.flatMap(pathsNamedBy)) {
      const identity = identityOf(name);
      if (!this.#names.has(identity)) this.#names.set(identity, name);
    }
    const total = (): number =>
      [...this.#names.values()].map(statOf).reduce((sum, info) => sum + (info?.isFile ? info.size : 0), 0);
    this.#progress = Deno.stderr.isTerminal() ? new Progress(total) : undefined;
  }

  async #onRead(length: number): Promise<void> {
    this.#done = Math.min(this.#done + length / readingsOfEach(this.#settings), this.#doneAfter);
    this.#progress?.reach(this.#done);
    if (performance.now() < this.#nextTurn) return;
    await delay(0);
    this.#nextTurn = performance.now() + TURN_MS;
  }

  /** Why this name is not even opened, if it is not. Opening a FIFO would wait for a writer. */
  #reasonToPassOver(name: string, identity: string): string | undefined {
    const info = isDevicePath(name) ? undefined : Deno.statSync(name);
    if (!info?.isFile) return info?.isDirectory ? "a folder" : "not a regular file";
    const { backup } = this.#settings.args;
    // A wildcard that is used again also finds the backups of the first time.
    const isBackup = backup !== undefined && identity.endsWith(backup) &&
      this.#names.has(identity.slice(0, -backup.length));
    return isBackup ? "a backup" : undefined;
  }

  /** Gives each name with the verdict of `handle`. What goes wrong with one file is that file's verdict. */
  async *verdicts(handle: (name: string, original: Original) => Promise<Verdict>): AsyncGenerator<[string, Verdict]> {
    for (const [identity, name] of this.#names) {
      const attempt = async (): Promise<Verdict> => {
        const reason = this.#reasonToPassOver(name, identity);
        if (reason) return { kind: "passed-over", reason };
        const original = await Original.open(name, (length) => this.#onRead(length));
        this.#doneAfter = this.#done + original.info.size;
        return await handle(name, original).finally(() => {
          original.close();
          this.#done = this.#doneAfter;
        });
      };
      yield [name, await attempt().catch((error): Verdict => ({ kind: "refused", reason: reasonOf(error) }))];
    }
    eraseStatus();
  }
}
