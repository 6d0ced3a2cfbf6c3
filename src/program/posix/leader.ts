/**
 * A second tee, which leads the session of the pseudo-terminal and does there what a shell would do.
 *
 * If the program led the session itself, it could not be suspended: the system drops Ctrl-Z for a process group that
 * has no parent in its session. Its end would also hang up on whatever it had left running. And being a process of its
 * own, the leader can restore the user's terminal after tee has been killed.
 */

import { systemError } from "../../host/ffi.ts";
import { checked, close, ioctl, keptPrivate, open, OPEN_TERMINAL } from "../../host/posix/descriptors.ts";
import { foregroundGroup, kill, ownGroup, setForegroundGroup } from "../../host/posix/groups.ts";
import { canStartInForeground, spawn, whenEnded } from "../../host/posix/spawn.ts";
import { Modes, restoreModes } from "../../host/posix/terminal.ts";
import { onSignals, setAction } from "../../host/signals.ts";
import { reasonOf } from "../../host/system.ts";
import { WITHOUT_PAGERS } from "../window.ts";
import { Channel, type LeaderSetup, type Order, type Report } from "./channel.ts";

function startInForeground(words: readonly string[], slave: number, { readsTerminal, keyboard }: LeaderSetup): number {
  if (!ioctl(slave, "TIOCSCTTY")) throw systemError();
  if (keyboard === undefined) Object.entries(WITHOUT_PAGERS).forEach(([name, value]) => Deno.env.set(name, value));
  if (!Deno.env.get("TERM")) Deno.env.set("TERM", "xterm-256color");
  const pid = spawn(words, { streams: [readsTerminal ? slave : undefined, slave, slave], foregroundOf: slave });
  if (!canStartInForeground()) {
    setForegroundGroup(slave, pid);
    // If it touched the terminal a moment too early, it was stopped for that.
    kill(-pid, "SIGCONT");
  }
  return pid;
}

async function reportOn(pid: number, slave: number, channel: Channel<Report, Order>): Promise<void> {
  channel.send({ kind: "started", pid });
  const ending = await whenEnded(pid, () => channel.send({ kind: "stopped" }));
  // When the leader ends, the foreground gets SIGHUP. What the program has left running is to be spared that.
  setAction("SIGTTOU", "ignore");
  setForegroundGroup(slave, ownGroup());
  close(slave);
  channel.send({ kind: "ended", ending });
}

/** Starts the program when tee says so, and reports on it, until tee closes the channel or dies. */
export async function leadSession([json, ...words]: string[]): Promise<number> {
  const setup: LeaderSetup = JSON.parse(json!);
  const { keyboard } = setup;
  const slave = checked(open(setup.path, OPEN_TERMINAL));
  [setup.channel, slave, keyboard].forEach((fd) => fd === undefined || keptPrivate(fd));
  const channel = new Channel<Report, Order>(setup.channel);
  // Whatever is meant for tee or the program must not end the process that reports between them.
  onSignals(["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"], () => {});
  if (!await channel.receive()) return 0;
  let pid: number;
  try {
    pid = startInForeground(words, slave, setup);
  } catch (cause) {
    channel.send({ kind: "failed", reason: reasonOf(cause), isMissing: cause instanceof Deno.errors.NotFound });
    return 1;
  }
  reportOn(pid, slave, channel);
  let guarded: number[] | null = null;
  for (let order; (order = await channel.receive());) {
    if (order.kind === "guard") guarded = order.modes;
    // Only from within its session may a program such as sudo, which runs as another user, be continued.
    else new Set([pid, foregroundGroup(slave) || pid]).forEach((group) => kill(-group, "SIGCONT"));
  }
  if (guarded) restoreModes(keyboard!, new Modes(guarded));
  return 0;
}
