/** A program that writes to pipes. It shares tee's terminal, and so gets the signals of keys by itself. */

import { type Signal, SIGNAL_NUMBERS } from "../host/signals.ts";
import { IS_WINDOWS, isGranted, statOf } from "../host/system.ts";
import { Child, type Process, type Starter, teeInRole } from "./child.ts";
import { Program } from "./program.ts";

/** Only a canary that somebody has stopped takes this long. */
const ANSWER_MS = 5000;

/**
 * Ctrl-C goes to the whole process group and `kill` to tee alone, and a signal does not say which it was. The program
 * cannot be moved to a group of its own, since it would lose the terminal. So an idle `cat` waits in the same group
 * as a canary: after a signal it either echoes a byte or is found dead, and then the program has the signal already.
 */
class Canary {
  readonly #start: Starter;
  #child: Child | undefined;
  #inquiry: Promise<number | undefined> | undefined;
  #isDismissed = false;

  constructor(start: Starter) {
    this.#start = start;
    this.#summon();
  }

  #summon(): void {
    this.#child = undefined;
    // Deno would stop to ask about a program that --allow-run does not list.
    if (this.#isDismissed || !isGranted({ name: "run" })) return;
    try {
      const words = statOf("/bin/cat") ? ["/bin/cat"] : teeInRole("canary");
      this.#child = new Child(this.#start(words, { stdin: "pipe", stdout: "pipe" }));
    } catch {
      // Running the program without a canary is better than not running it.
    }
  }

  /** Whether a signal that tee has just got went to its whole process group. */
  async wentToGroup(signal: Signal): Promise<boolean> {
    // With no canary, the signal of a key most likely came from that key if there is a terminal.
    if (!this.#child) {
      return ["SIGINT", "SIGQUIT"].includes(signal) && (Deno.stdin.isTerminal() || Deno.stderr.isTerminal());
    }
    // Signals that come close together share an answer, because a new canary has seen none of them.
    this.#inquiry ??= this.#causeOfDeath(this.#child).finally(() => this.#inquiry = undefined);
    return await this.#inquiry === SIGNAL_NUMBERS[signal];
  }

  async #causeOfDeath(child: Child): Promise<number | undefined> {
    const { input, outputs: [echo] } = child.process;
    try {
      await input!.write(() => new Uint8Array(1));
    } catch {
      // A dead canary has a broken pipe.
    }
    if (await echo!.read(ANSWER_MS) !== "end") return undefined;
    const { signal } = await child.ended;
    echo!.stop();
    await input!.close?.();
    this.#summon();
    return signal;
  }

  async dismiss(): Promise<void> {
    this.#isDismissed = true;
    this.#child?.signal("SIGKILL");
    await this.#child?.ended;
  }
}

/** Stands in for a missing `cat`. The event loop never turns, so Deno installs no signal handler. */
export function echoInput(): number {
  const byte = new Uint8Array(1);
  while (Deno.stdin.readSync(byte)) Deno.stdout.writeSync(byte);
  return 0;
}

export class PipedProgram extends Program {
  /** Windows needs none: a console tells every process that is attached to it. */
  readonly #canary: Canary | undefined;

  constructor(process: Process, start: Starter) {
    super(process);
    this.#canary = IS_WINDOWS ? undefined : new Canary(start);
  }

  async relay(signal: Signal): Promise<void> {
    if (!this.#canary) return;
    const hasIt = await this.#canary.wentToGroup(signal) && !this.process.hasLeftGroup?.();
    if (!hasIt) this.signal(signal);
  }

  /** The program has it already if it did, but then the canary must be replaced. */
  override relayIfFromKey(signal: Signal): void {
    this.#canary?.wentToGroup(signal);
  }

  protected async cleanUp(): Promise<void> {
    await this.#canary?.dismiss();
  }
}
