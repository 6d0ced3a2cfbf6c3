/** The options that hold for the whole command. */

import { OUTPUT_ERROR_MODES, type OutputErrorMode, type Section, type Shell, SHELLS } from "../arguments.ts";

export const GENERAL: Section = {
  title: "General",
  options: [{
    long: "quiet",
    short: "q",
    help: "copy nothing to standard output",
    apply: (args) => args.quiet = true,
  }, {
    long: "powershell",
    help: "write standard output as exact PowerShell strings",
    details: "Standard output is decoded and written as CLIXML, which PowerShell turns into one string for each line " +
      "whatever the console's code page. Files are not affected. A terminal gets ordinary text, and so does a log " +
      "that gets PowerShell's own output, as in CI.",
    apply: (args) => args.powershell = true,
  }, {
    long: "inspect",
    value: { name: "json", isOptional: true, choices: ["json"] },
    help: "report on the input's encodings and damage",
    details: "The report takes the place of the copy on standard output. A FILE is still an output, and is " +
      "overwritten: to inspect a file, use --input or --check.",
    apply: (args, _, form) => args.inspect = form ? "json" : "text",
  }, {
    long: "ignore-interrupts",
    short: "i",
    isGnu: true,
    help: "ignore Ctrl-C",
    apply: (args) => args.ignoreInterrupts = true,
  }, {
    short: "p",
    isGnu: true,
    help: "go on quietly when a pipe's reader has left",
    details:
      "The same as --output-error=warn-nopipe. tee ends when the last reader has left, even if the input is idle.",
    apply: (args) => args.outputError = "warn-nopipe",
  }, {
    long: "output-error",
    value: { name: "MODE", isOptional: true, choices: OUTPUT_ERROR_MODES },
    isGnu: true,
    help: "warn, warn-nopipe, exit or exit-nopipe",
    details: "Whether a failed write is reported or ends tee; the nopipe modes pass over a pipe with no reader. " +
      "Without this option or -p, such a pipe ends tee by SIGPIPE and other failures are reported.",
    apply: (args, _, mode) => args.outputError = (mode ?? "warn-nopipe") as OutputErrorMode,
  }, {
    long: "list-encodings",
    help: "print the names of encodings",
    apply: (args) => args.print = "encodings",
  }, {
    long: "completions",
    value: { name: "SHELL", choices: SHELLS },
    help: "print a script for powershell, bash, zsh or fish",
    apply: (args, _, shell) => args.print = shell as Shell,
  }, {
    long: "help",
    short: "h",
    isGnu: true,
    help: "print this summary",
    apply: (args) => args.print = "help",
  }, {
    long: "version",
    isGnu: true,
    help: "print the version",
    apply: (args) => args.print = "version",
  }],
};
