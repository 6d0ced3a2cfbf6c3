/** The program of --run, whether it writes to pipes or to a terminal. */

import { describeSignal, type Signal, SIGNAL_NUMBERS } from "../host/signals.ts";
import type { Sink } from "../io/output.ts";
import type { Source } from "../io/source.ts";
import type { TerminalSize } from "../text/options/resolved.ts";
import { Child, type Ending } from "./child.ts";

/** How a program on a terminal is connected to tee's input and to the user's terminal. */
export interface TerminalOptions {
  /** Whether its input is a pipe from tee, or typed into its terminal. By default it is tee's own. */
  input?: "pipe" | "typed";
  /** tee's output goes to a command that may want the keyboard too, such as a pager. */
  hasNeighbour: boolean;
  /** Its escapes may reach the user's terminal, which then answers its questions. */
  mayBeShown: boolean;
}

export abstract class Program extends Child {
  /** The present size of its terminal, if it has one. */
  size: TerminalSize | undefined;
  /** Hears what the user should be told of the program. */
  onNotice: (message: string) => void = () => {};
  /** Hears of a signal that the program got from a key which tee read for it. */
  onKeySignal: (signal: Signal) => void = () => {};

  /** Its standard output, and then its standard error if that is captured by itself. */
  get sources(): Source[] {
    return this.process.outputs;
  }

  /** Makes sure that the program gets a signal that tee got, and gets it once. */
  abstract relay(signal: Signal): void;

  /** For a signal that tee ignores under -i. The program still gets it if it came from a key. */
  relayIfFromKey(_signal: Signal): void {}

  /** Adapts the sink of the terminal on which the program's output is shown. */
  forScreen(sink: Sink): Sink {
    return sink;
  }

  /** Waits for its end and returns its status. That is 0 if it ended only because tee stopped reading. */
  async finish(): Promise<number> {
    const wasCutOff = this.sources.some((source) => source.isStopped);
    const wasDismissed = wasCutOff && await this.dismiss();
    const ending = await this.ended;
    await this.cleanUp();
    if (wasDismissed || (wasCutOff && this.isEndOfOutput(ending))) return 0;
    const { code, signal } = ending;
    const isRemarkable = signal && signal !== SIGNAL_NUMBERS.SIGINT && signal !== SIGNAL_NUMBERS.SIGPIPE;
    if (isRemarkable) this.onNotice(describeSignal(signal));
    return code;
  }

  /** Whether this is how it would end on losing its output. */
  protected isEndOfOutput({ signal }: Ending): boolean {
    return signal === SIGNAL_NUMBERS.SIGPIPE;
  }

  /** Resolves once nothing that was started or changed for the program is left. */
  protected abstract cleanUp(): Promise<void> | void;
}
