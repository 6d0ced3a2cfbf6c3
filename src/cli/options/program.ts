/** The options that make a program's output the input. */

import type { Arguments, Option } from "../arguments.ts";

/** Throws if the options about the program contradict each other. */
export function checkProgramArguments({ run, stderr, mergesStderr, tty }: Arguments): void {
  if (run) return;
  if (tty) throw new Error("option '--tty' needs '--run', as in: tee --tty log.txt --run make");
  if (stderr || mergesStderr) throw new Error("option '--stderr' needs '--run'; in a shell, use 2>&1");
}

export const PROGRAM_OPTIONS: Option[] = [{
  long: "run",
  value: { name: "PROGRAM", offers: "programs" },
  help: "copy this program's output; later words are its own",
  details: "No shell sees the words. The program inherits standard input, and tee exits with its status. " +
    "Unless --tty is given it writes to a pipe, so it may hold its output back and turn its colours off.",
  apply: (args, _, program) => args.run = [program!],
}, {
  long: "tty",
  value: { name: "all", isOptional: true, choices: ["all"] },
  help: "with --run: let the program write to a terminal",
  details: "It keeps its colours and writes each line at once, and on Windows it keeps every character. " +
    "Its output and errors are one stream, which a terminal on standard output gets as it comes. " +
    "Add --plain for a clean log. With =all the terminal is its standard input too, and tee's input is typed there.",
  apply: (args, _, all) => [args.tty, args.typesInput, args.stderr] = [true, Boolean(all), false],
}, {
  long: "stderr",
  value: { name: "merge", isOptional: true, choices: ["merge"] },
  help: "with --run: put standard error in the files too",
  details: "It still goes to standard error, and not into --pipe commands. On a terminal it gets the first " +
    "group's line steps; if redirected, it is only decoded. The order between the two streams may change. " +
    "With =merge they share one pipe, as after 2>&1, so the order is exact and every output gets both.",
  apply: (args, _, merge) => [args.stderr, args.mergesStderr] = [!merge && !args.tty, Boolean(merge)],
}];
