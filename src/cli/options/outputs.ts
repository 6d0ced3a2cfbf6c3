/** The options that say where a group writes. */

import type { Section } from "../arguments.ts";

export const OUTPUTS: Section = {
  title: "Outputs (each option holds for its group: the words up to the next --next)",
  options: [{
    long: "append",
    short: "a",
    isGnu: true,
    help: "append, not overwrite; with -t, in its encoding",
    details: "Under a text option, the new text takes the encoding in which the file ends, unless --to names one.",
    apply: (_, group) => group.append = true,
  }, {
    long: "pipe",
    value: { name: "COMMAND", offers: "programs" },
    help: "also write to this command, run by sh or cmd",
    details:
      "May repeat. If it stops reading, the other outputs go on: with a warning and status 1, or silently under -p.",
    apply: (_, group, line) => group.pipes.push(line!),
  }, {
    long: "mkdir",
    help: "create missing parent folders",
    apply: (_, group) => group.mkdir = true,
  }, {
    long: "sync",
    help: "force each write to disk",
    apply: (_, group) => group.sync = true,
  }, {
    long: "next",
    help: "start a new group of files, with its own options",
    details: "Standard output belongs to the first group. The input is decoded once for all groups.",
    apply: (args) => args.groups.push({ files: [], pipes: [] }),
  }],
};
