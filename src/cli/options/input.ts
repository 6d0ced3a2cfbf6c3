/** The options that say what is read, and how. */

import type { ErrorMode } from "../../text/options.ts";
import { type Section, text } from "./option.ts";

export interface ProgramArguments {
  /** The program and its arguments. */
  run?: string[];
  /** Standard error is read from a pipe of its own. Never under --tty, since a terminal is one stream. */
  stderr?: boolean;
  /** Standard error shares the pipe of standard output. */
  mergesStderr?: boolean;
  tty?: boolean;
}

/** Throws if the options about the program contradict each other. */
export function checkProgramArguments({ run, stderr, mergesStderr, tty }: ProgramArguments): void {
  if (run) return;
  if (tty) throw new Error("option '--tty' needs '--run', as in: tee --tty log.txt --run make");
  if (stderr || mergesStderr) throw new Error("option '--stderr' needs '--run'; in a shell, use 2>&1");
}

export const INPUT: Section = {
  title: "Input",
  options: [{
    long: "run",
    value: { name: "PROGRAM", offers: "programs" },
    help: "copy this program's output; later words are its own",
    details: "No shell sees the words. The program inherits standard input, and tee exits with its status. " +
      "Unless --tty is given it writes to a pipe, so it may hold its output back and turn its colours off.",
    apply: (args, _, program) => args.run = [program!],
  }, {
    long: "tty",
    help: "with --run: let the program write to a terminal",
    details: "It keeps its colours and writes each line at once, and on Windows it keeps every character. " +
      "Its output and errors are one stream, which a terminal on standard output gets as it comes. " +
      "Add --plain for a clean log.",
    apply: (args) => [args.tty, args.stderr] = [true, false],
  }, {
    long: "stderr",
    value: { name: "merge", isOptional: true, choices: ["merge"] },
    help: "with --run: put standard error in the files too",
    details: "It still goes to standard error, and not into --pipe commands. On a terminal it gets the first " +
      "group's line steps; if redirected, it is only decoded. The order between the two streams may change. " +
      "With =merge they share one pipe, as after 2>&1, so the order is exact and every output gets both.",
    apply: (args, _, merge) => [args.stderr, args.mergesStderr] = [!merge && !args.tty, Boolean(merge)],
  }, {
    long: "input",
    value: { name: "FILE", offers: "files" },
    help: "read FILE, not standard input",
    details: "With --run, FILE is the program's input. It cannot also be an output.",
    apply: (args, _, path) => args.input = path,
  }, {
    long: "from",
    value: { name: "ENC", offers: "encodings" },
    help: "the input's encoding (default: auto); implies -t",
    apply: (args, group, name) => [args.from = name, text(group)],
  }, {
    long: "locale",
    value: { name: "TAG", offers: "locales" },
    help: "the Windows locale that wrote it, such as pl-PL",
    details:
      "It sets the encodings ansi, oem and console, and steers auto and --repair. On Windows the default is the machine's own.",
    apply: (args, _, tag) => args.locale = tag,
  }, {
    long: "repair",
    help: "undo earlier wrong decoding; implies -t",
    apply: (args, group) => [args.repair = true, text(group)],
  }, {
    long: "errors",
    value: { name: "MODE", choices: ["escape", "replace", "strict"] },
    help: "escape (default), replace or strict",
    details:
      "For what cannot be decoded or encoded. escape writes \\x81 or \\u{4F1A}, and replace U+FFFD or a question mark; " +
      "both warn once. strict ends the outputs concerned at that point, and the status is 1.",
    apply: (args, _, mode) => args.errors = mode as ErrorMode,
  }],
};
