/** --tty on Linux and macOS: keeps a program on a pseudo-terminal in step with tee's signals, stops and window. */

import { ioctl, write } from "../../host/posix/descriptors.ts";
import { foregroundGroup, hasMembers, kill, signalRestOfGroup, suspend } from "../../host/posix/groups.ts";
import { Modes, setSize } from "../../host/posix/terminal.ts";
import { terminalWriters } from "../../host/posix/writers.ts";
import { isIgnored, type Signal, SIGNAL_NUMBERS } from "../../host/signals.ts";
import { delay } from "../../host/system.ts";
import type { Sink } from "../../io/output.ts";
import { answerer } from "../answers.ts";
import type { Ending } from "../child.ts";
import { Program, type TerminalOptions } from "../program.ts";
import { type Session, windowSize } from "./session.ts";
import { ScreenSink, TerminalSource } from "./terminal_output.ts";
import { Typist } from "./typist.ts";

/** How long the terminal is kept for the program's last output, such as a pager's leaving the screen. */
const LAST_OUTPUT_MS = 500;
const DRAIN_CHECK_MS = 5;
/** After the program's end: how often tee looks for what may still write, and how long that may stay quiet. */
const LEFTOVER_CHECK_MS = 100;
const LEFTOVER_QUIET_MS = 2000;

export class TerminalProgram extends Program {
  readonly #session: Session;
  readonly #source: TerminalSource;
  #screen: ScreenSink | undefined;
  #wasHungUp = false;
  #wasAskedToStop = false;
  #hasGoneQuiet = false;

  constructor(session: Session, { input, mayBeShown }: TerminalOptions) {
    const { pid, leader, channel, terminal, modes, keyboard } = session;
    const { promise: ended, resolve: onEnd } = Promise.withResolvers<Ending>();
    const source = new TerminalSource(terminal);
    super({ ended, kill: (signal) => kill(pid, signal), input: leader.input, outputs: [source] });
    if (input === "typed") this.process.input = new Typist(terminal, () => !this.hasEnded && !source.isStopped);
    this.#session = session;
    this.#source = source;
    this.#followWindow();
    const answer = keyboard && mayBeShown ? undefined : answerer(() => this.size!);
    const onOutput = (bytes: Uint8Array): void => {
      keyboard?.update();
      const answers = !this.hasEnded && answer?.(bytes);
      // What does not fit is dropped: a program that leaves so much unread is waiting for none of it.
      if (answers) write(terminal.master, new TextEncoder().encode(answers));
    };
    source.events = { onOutput, onRelease: () => this.#hangUp() };
    keyboard?.connect(terminal.master, modes, {
      onHold: (before) => channel.send({ kind: "guard", modes: before ? [...before.bytes] : null }),
      onKeys: (keys) => this.#onKeys(keys),
    });
    addEventListener("unload", () => keyboard?.disconnect());
    Deno.addSignalListener("SIGWINCH", () => this.#followWindow());
    Deno.addSignalListener("SIGCONT", () => this.#onContinued());
    if (!isIgnored("SIGTSTP")) Deno.addSignalListener("SIGTSTP", () => this.#onStopRequest());
    this.#hearLeader().then(onEnd);
    // What the program has left running may go on writing, but the keys are the user's again.
    ended.then(() => this.#whenShown()).then(() => keyboard?.disconnect());
    this.ended.then((ending) => this.#endOutput(ending));
  }

  /**
   * The terminal does not tell when all is said. A daemon may hold it as its standard input for ever, and on macOS it
   * stays open for the whole session once anything has opened /dev/tty, as every sh script does there.
   */
  async #endOutput({ signal }: Ending): Promise<void> {
    const [source, { pid, terminal }] = [this.#source, this.#session];
    source.expectEnd();
    // After a signal, the program's children are likely to be on their way out too.
    let needsNotice = !signal;
    for (let quiet = 0, round = 0; quiet < LEFTOVER_QUIET_MS; round++) {
      const { readCount } = source;
      await delay(LEFTOVER_CHECK_MS);
      if (source.hasEnded || source.isStopped) return;
      quiet = source.readCount === readCount && source.isDrained ? quiet + LEFTOVER_CHECK_MS : 0;
      if (!needsNotice && quiet === 0) continue;
      const writers = terminalWriters(terminal.path) ?? (hasMembers(pid) ? ["what it left running"] : []);
      // One may have written and ended while they were looked for.
      if (writers.length === 0 && quiet > 0 && source.isDrained) break;
      if (!needsNotice || writers.length === 0 || round === 0) continue;
      needsNotice = false;
      this.onNotice(`it has ended; waiting for ${writers[0]} to end or be quiet for ${LEFTOVER_QUIET_MS / 1000} s`);
    }
    this.#hasGoneQuiet = true;
    source.stop();
  }

  async #hearLeader(): Promise<Ending> {
    const { channel, leader, keyboard } = this.#session;
    for (let report; (report = await channel.receive());) {
      if (report.kind === "ended") return report.ending;
      // With no terminal there is no shell to tell, and whoever stopped the program will continue it.
      if (keyboard || this.#wasAskedToStop) await this.#stopWithProgram();
    }
    return leader.ended;
  }

  /** The signals that a terminal sends go to all whom it would have told. SIGTERM goes to the program alone. */
  relay(signal: Signal): void {
    if (signal === "SIGINT" || signal === "SIGQUIT") this.#signalForeground(signal);
    else if (signal === "SIGHUP") kill(-this.#session.pid, signal);
    else this.signal(signal);
  }

  override relayIfFromKey(signal: Signal): void {
    const { keyboard } = this.#session;
    if (keyboard?.isForeground && !keyboard.isHeld) this.relay(signal);
  }

  /** The terminal may signal even a program that runs as another user. */
  #signalForeground(signal: Signal): void {
    if (this.#source.isStopped || !ioctl(this.#session.terminal.master, "TIOCSIG", SIGNAL_NUMBERS[signal])) {
      this.signal(signal);
    }
  }

  /** Without tee, Ctrl-C would also have reached the script or the make that started the program. */
  #onKeys(keys: Uint8Array): void {
    const { terminal: { master }, pid, keyboard } = this.#session;
    const modes = Modes.of(master);
    if (!modes?.has("ISIG") || foregroundGroup(master) !== pid) return;
    for (const [key, signal] of [["VINTR", "SIGINT"], ["VQUIT", "SIGQUIT"]] as const) {
      if (!keys.includes(modes.key(key) ?? -1)) continue;
      if (keyboard!.isForeground) signalRestOfGroup(signal);
      this.onKeySignal(signal);
    }
  }

  #followWindow(): void {
    if (this.#source.isStopped) return;
    this.size = windowSize(this.#session.keyboard);
    setSize(this.#session.terminal.master, this.size);
  }

  /** The program decides whether it stops. If it does, the leader says so and tee follows. */
  #onStopRequest(): void {
    if (this.hasEnded) return suspend("process");
    this.#wasAskedToStop = true;
    this.#signalForeground("SIGTSTP");
  }

  async #stopWithProgram(): Promise<void> {
    const { keyboard, channel } = this.#session;
    await this.#whenShown();
    keyboard?.release();
    this.#wasAskedToStop = false;
    suspend(keyboard?.isForeground ? "group" : "process");
    this.#onContinued();
    channel.send({ kind: "continue" });
  }

  /** While tee was stopped, the shell set its own modes, and the window may have changed. */
  #onContinued(): void {
    this.#session.keyboard?.renew();
    this.#followWindow();
  }

  async #whenShown(): Promise<void> {
    for (let waited = 0; waited < LAST_OUTPUT_MS; waited += DRAIN_CHECK_MS) {
      if (this.#source.isDrained && !this.#screen?.isWriting) return;
      await delay(DRAIN_CHECK_MS);
    }
  }

  override forScreen(sink: Sink): Sink {
    return this.#screen = new ScreenSink(sink, this.#session.keyboard);
  }

  /** When tee stops reading early, the program and what it has started are told as they would be of a closed window. */
  #hangUp(): void {
    this.#session.keyboard?.disconnect();
    this.#wasHungUp = !this.hasEnded;
    if (!this.#hasGoneQuiet) kill(-this.#session.pid, "SIGHUP");
  }

  protected override isEndOfOutput(): boolean {
    return this.#wasHungUp;
  }

  protected async cleanUp(): Promise<void> {
    const { keyboard, channel, leader } = this.#session;
    keyboard?.disconnect();
    channel.close();
    await leader.ended;
  }
}
