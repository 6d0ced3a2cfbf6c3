/** Opens a pseudo-terminal like the user's terminal, and has leader.ts start the program on it. */

import { close, duplicate, socketPair } from "../../host/posix/descriptors.ts";
import { Modes, openPseudoTerminal, type PseudoTerminal, setSize, sizeOf } from "../../host/posix/terminal.ts";
import { reasonOf } from "../../host/system.ts";
import type { TerminalSize } from "../../text/options/resolved.ts";
import { type Process, teeInRole } from "../child.ts";
import type { TerminalOptions } from "../program.ts";
import { sizeWithoutWindow } from "../window.ts";
import { Channel, type LeaderSetup, type Order, type Report } from "./channel.ts";
import { Keyboard } from "./keyboard.ts";
import { startOnPosix } from "./process.ts";

export interface Session {
  /** The program's, which is also that of its process group. */
  pid: number;
  /** Its input, if that is a pipe, is the program's. */
  leader: Process;
  channel: Channel<Order, Report>;
  terminal: PseudoTerminal;
  /** The modes of the pseudo-terminal before the program ran. */
  modes: Modes;
  keyboard: Keyboard | undefined;
}

export function windowSize(keyboard: Keyboard | undefined): TerminalSize {
  return sizeOf(1) ?? (keyboard && sizeOf(keyboard.fd)) ?? sizeOf(2) ?? sizeWithoutWindow();
}

function openTerminalLike(keyboard: Keyboard | undefined, isTypedOn: boolean): [PseudoTerminal, Modes] {
  try {
    const terminal = openPseudoTerminal();
    const fresh = Modes.of(terminal.slave)!.with("IUTF8", true);
    // With no keyboard, a prompt on /dev/tty is to fail as it would have, not wait for ever.
    const modes = isTypedOn ? fresh : keyboard ? keyboard.usersModes ?? fresh : fresh.withoutWaiting();
    modes.applyTo(terminal.slave);
    setSize(terminal.slave, windowSize(keyboard));
    return [terminal, modes];
  } catch (cause) {
    throw new Error(`no pseudo-terminal could be opened: ${reasonOf(cause)}`);
  }
}

/** The program is started only by the function that this returns. If tee ends before that, so does the leader. */
export function openSession(
  words: readonly string[],
  { input, hasNeighbour }: TerminalOptions,
): () => Promise<Session> {
  const readsKeyboard = !input && Deno.stdin.isTerminal();
  const keyboard = Keyboard.find({ readsTerminal: readsKeyboard, isShared: !readsKeyboard || hasNeighbour });
  const [terminal, modes] = openTerminalLike(keyboard, input === "typed");
  const { ours, theirs } = socketPair();
  const setup: LeaderSetup = {
    channel: theirs,
    path: terminal.path,
    keyboard: keyboard && duplicate(keyboard.fd),
    readsTerminal: readsKeyboard || input === "typed",
  };
  const command = teeInRole("leader", JSON.stringify(setup), ...words);
  const leader = startOnPosix(command, { stdin: input === "pipe" ? input : undefined }, { leadsSession: true });
  [theirs, setup.keyboard].forEach((fd) => fd === undefined || close(fd));
  const channel = new Channel<Order, Report>(ours);
  return async () => {
    channel.send({ kind: "start" });
    const report = await channel.receive();
    if (report?.kind === "started") return { pid: report.pid, leader, channel, terminal, modes, keyboard };
    const { code } = await leader.ended;
    if (report?.kind === "failed") throw new (report.isMissing ? Deno.errors.NotFound : Error)(report.reason);
    throw new Error(`the process that was to lead its session ended with status ${code}`);
  };
}
