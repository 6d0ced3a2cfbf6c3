/** Starts a process with posix_spawn, on pipes that tee makes. */

import { close, pipe } from "../../host/posix/descriptors.ts";
import { groupOf, kill, ownGroup } from "../../host/posix/groups.ts";
import { spawn, whenEnded } from "../../host/posix/spawn.ts";
import { DescriptorSource } from "../../io/descriptor_source.ts";
import { DescriptorSink } from "../../io/sinks.ts";
import { type Command, type Process, type Wiring, wordsOf } from "../child.ts";

export function startOnPosix(command: Command, wiring: Wiring, { leadsSession = false } = {}): Process {
  const [stdin, stdout, stderr] = [wiring.stdin, wiring.stdout, wiring.stderr].map((use) =>
    use === "pipe" ? pipe() : undefined
  );
  const streams = [stdin?.readEnd, stdout?.writeEnd, (wiring.stderr === "merge" ? stdout : stderr)?.writeEnd];
  const closeAll = (fds: (number | undefined)[]): void => new Set(fds).forEach((fd) => fd === undefined || close(fd));
  try {
    const pid = spawn(wordsOf(command), { streams, leadsSession });
    return {
      ended: whenEnded(pid),
      kill: (signal) => kill(pid, signal),
      input: stdin && new DescriptorSink(stdin.writeEnd),
      outputs: [stdout, stderr].flatMap((ends) => ends ? [new DescriptorSource(ends.readEnd)] : []),
      hasLeftGroup: () => groupOf(pid) !== ownGroup(),
    };
  } catch (error) {
    closeAll([stdin?.writeEnd, stdout?.readEnd, stderr?.readEnd]);
    throw error;
  } finally {
    closeAll(streams);
  }
}
