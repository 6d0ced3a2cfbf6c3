/** --tty on Linux and macOS: the program runs on a pseudo-terminal, in a session that leader.ts leads. */

import { close, isIgnored } from "../../host/libc.ts";
import { duplicate, ioctl, socketPair } from "../../host/posix/descriptors.ts";
import { foregroundGroup, kill, signalRestOfGroup, suspend } from "../../host/posix/groups.ts";
import { Modes, openPseudoTerminal, setSize, sizeOf } from "../../host/posix/terminal.ts";
import { type Signal, SIGNAL_NUMBERS } from "../../host/signals.ts";
import { delay, environment, reasonOf, statOf } from "../../host/system.ts";
import type { Sink } from "../../io/output.ts";
import { assistantCommand } from "../assistants.ts";
import { type Ending, type Process, StartError, type Wiring } from "../child.ts";
import { Program } from "../program.ts";
import { type Size, sizeWithoutWindow, WITHOUT_PAGERS } from "../window.ts";
import { Channel, type LeaderSetup, type Order, type Report } from "./channel.ts";
import { Keyboard } from "./keyboard.ts";
import { carriageReturnRemover, hasBareLineFeed } from "./line_ends.ts";
import { startOnPosix } from "./process.ts";
import { TerminalSource } from "./terminal_source.ts";

/** How long the terminal is kept for the program's last output, such as a pager's leaving the screen. */
const LAST_OUTPUT_MS = 500;
const DRAIN_CHECK_MS = 5;

interface Session {
  pid: number;
  leader: Process;
  channel: Channel<Order, Report>;
  master: number;
  /** The modes of the pseudo-terminal before the program ran. */
  modes: Modes;
  keyboard: Keyboard | undefined;
}

function windowSize(keyboard: Keyboard | undefined): Size {
  return sizeOf(1) ?? (keyboard && sizeOf(keyboard.fd)) ?? sizeOf(2) ?? sizeWithoutWindow();
}

class TerminalProgram extends Program {
  readonly #session: Session;
  readonly #source: TerminalSource;
  #screenIdle = true;
  #wasHungUp = false;
  #wasAskedToStop = false;

  constructor(session: Session) {
    const { pid, leader, channel, master, modes, keyboard } = session;
    const { promise: ended, resolve: onEnd } = Promise.withResolvers<Ending>();
    const source = new TerminalSource(master);
    super({ ended, kill: (signal) => kill(pid, signal), input: leader.input, outputs: [source] });
    this.#session = session;
    this.#source = source;
    this.size = sizeOf(master);
    source.events = { onOutput: () => keyboard?.update(), onRelease: () => this.#hangUp() };
    keyboard?.connect(master, modes, {
      onHold: (before) => channel.send({ kind: "guard", modes: before ? [...before.bytes] : null }),
      onKeys: (keys) => this.#onKeys(keys),
    });
    addEventListener("unload", () => keyboard?.disconnect());
    Deno.addSignalListener("SIGWINCH", () => this.#followWindow());
    Deno.addSignalListener("SIGCONT", () => this.#onContinued());
    if (!isIgnored(SIGNAL_NUMBERS.SIGTSTP)) Deno.addSignalListener("SIGTSTP", () => this.#onStopRequest());
    this.#followWindow();
    this.#hearLeader().then(onEnd);
    // What the program has left running may go on writing, but the keys are the user's again.
    ended.then(() => this.#whenShown()).then(() => keyboard?.disconnect());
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

  /** The signals of keys go where the keys would have sent them. Others go to the program, as they do under --run. */
  relay(signal: Signal): void {
    if (signal === "SIGINT" || signal === "SIGQUIT") this.#signalForeground(signal);
    else this.signal(signal);
  }

  override relayIfFromKey(signal: Signal): void {
    const { keyboard } = this.#session;
    if (keyboard?.isForeground && !keyboard.isHeld) this.relay(signal);
  }

  /** The terminal may signal even a program that runs as another user. */
  #signalForeground(signal: Signal): void {
    if (this.#source.isStopped || !ioctl(this.#session.master, "TIOCSIG", SIGNAL_NUMBERS[signal])) this.signal(signal);
  }

  /** Without tee, Ctrl-C would also have reached the script or the make that started the program. */
  #onKeys(keys: Uint8Array): void {
    const { master, pid, keyboard } = this.#session;
    const modes = Modes.of(master);
    if (!modes?.has("ISIG") || foregroundGroup(master) !== pid) return;
    for (const [key, signal] of [["VINTR", "SIGINT"], ["VQUIT", "SIGQUIT"]] as const) {
      if (!keys.includes(modes.key(key) ?? -1)) continue;
      if (keyboard!.isForeground) signalRestOfGroup(signal);
      this.onKeySignal(signal);
    }
  }

  #followWindow(): void {
    if (!this.#source.isStopped) setSize(this.#session.master, windowSize(this.#session.keyboard));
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
      if (this.#source.isDrained && this.#screenIdle) return;
      await delay(DRAIN_CHECK_MS);
    }
  }

  /**
   * The user's terminal would add a second CR to each line end. It is left to do so, for the sake of others who write
   * to it, and gets the stream without the first. Only for a program that moves the cursor by LF is that turned off.
   */
  override forScreen(sink: Sink): Sink {
    const removeCarriageReturns = carriageReturnRemover();
    return {
      readerGone: sink.readerGone?.bind(sink),
      close: (error) => sink.close?.(error),
      write: async (bytes) => {
        this.#screenIdle = false;
        this.#session.keyboard?.passBareLineFeeds(hasBareLineFeed(bytes()));
        const shown = Modes.of(1)?.addsCarriageReturns ? removeCarriageReturns(bytes()) : undefined;
        await sink.write(shown ? () => shown : bytes);
        this.#screenIdle = true;
      },
    };
  }

  /** When tee stops reading, the program is told as it would be of a closed window. */
  #hangUp(): void {
    this.#session.keyboard?.disconnect();
    this.#wasHungUp = !this.hasEnded;
    if (this.#wasHungUp) kill(-this.#session.pid, "SIGHUP");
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

function openTerminalLike(keyboard: Keyboard | undefined): { master: number; slave: number; modes: Modes } {
  try {
    const { master, slave } = openPseudoTerminal();
    const fresh = Modes.of(slave)!.with("IUTF8", true);
    // With no keyboard, a prompt on /dev/tty is to fail as it would have, not wait for ever.
    const modes = keyboard ? keyboard.usersModes ?? fresh : fresh.withoutWaiting();
    modes.applyTo(slave);
    setSize(slave, windowSize(keyboard));
    return { master, slave, modes };
  } catch (cause) {
    throw new StartError(`no pseudo-terminal could be opened: ${reasonOf(cause)}`);
  }
}

/** Resolves once the program is running. */
export async function startOnTerminal(words: readonly string[], stdin: Wiring["stdin"]): Promise<Program> {
  const readsTerminal = !stdin && Deno.stdin.isTerminal();
  const output = Deno.stdout.isTerminal() ? undefined : statOf("/dev/fd/1");
  const keyboard = Keyboard.find(readsTerminal, !readsTerminal || Boolean(output?.isFifo || output?.isSocket));
  const { master, slave, modes } = openTerminalLike(keyboard);
  const { ours, theirs } = socketPair();
  const env = { ...keyboard ? {} : WITHOUT_PAGERS, ...environment("TERM") ? {} : { TERM: "xterm-256color" } };
  const setup: LeaderSetup = {
    channel: theirs,
    slave,
    keyboard: keyboard && duplicate(keyboard.fd),
    readsTerminal,
    env,
  };
  const leader = startOnPosix(assistantCommand("leader", JSON.stringify(setup), ...words), { stdin }, true);
  [theirs, slave, setup.keyboard].forEach((fd) => fd === undefined || close(fd));
  const channel = new Channel<Order, Report>(ours);
  const report = await channel.receive();
  if (report?.kind === "started") {
    return new TerminalProgram({ pid: report.pid, leader, channel, master, modes, keyboard });
  }
  const { code } = await leader.ended;
  if (report?.kind === "failed") throw new StartError(report.message, report.status);
  throw new StartError(`the process that was to lead its session ended with status ${code}`);
}
