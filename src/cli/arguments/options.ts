/** The one table of options. Parsing, --help, the manual page and the completions all come from it. */

import { BACKUP_SUFFIX } from "../../files/settings.ts";
import { ERROR_MODES, type ErrorMode } from "../../text/options/given.ts";
import {
  type Group,
  type Option,
  OUTPUT_ERROR_MODES,
  type OutputErrorMode,
  type Section,
  type Shell,
  SHELLS,
} from "./typed.ts";

/** The group's text options. Asking for them makes it a text group. */
function text(group: Group): NonNullable<Group["text"]> {
  return group.text ??= {};
}

const INPUT: Section = {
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
    long: "from-eol",
    value: { name: "END", choices: ["cr"] },
    help: "take CR for a line end: cr; implies -t",
    details: "For files of old Mac programs. CR, CRLF and LF each end a line, and become LF unless --eol says crlf.",
    apply: (args, group) => [args.fromEol = "cr", text(group)],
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
    value: { name: "MODE", choices: ERROR_MODES },
    help: "escape (default), replace, drop, translit, strict",
    details:
      "For what cannot be decoded or encoded. escape writes \\x81 or \\u{4F1A}, and replace U+FFFD or a question mark. " +
      "drop leaves it out. translit writes the nearest characters that the output has, such as e for an accented e, or else a question mark, and escapes bytes. " +
      "All four warn once. strict ends the outputs concerned at that point, and the status is 1.",
    apply: (args, _, mode) => args.errors = mode as ErrorMode,
  }],
};

const OUTPUTS: Section = {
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

export const TEXT: Section = {
  title: "Text (each option holds for its group, and implies -t)",
  options: [{
    long: "text",
    short: "t",
    help: "decode the input and write UTF-8",
    details: "Line ends stay as they are, and BOMs are dropped. Binary input is copied unchanged, with a notice.",
    apply: (_, group) => text(group),
  }, {
    long: "to",
    value: { name: "ENC", offers: "encodings" },
    help: "write this encoding",
    details: "When appending to a file in another one, tee obeys and warns.",
    apply: (_, group, name) => text(group).to = name,
  }, {
    long: "bom",
    help: "start the output with a BOM",
    details: "Never in the middle of a file.",
    apply: (_, group) => text(group).bom = true,
  }, {
    long: "no-bom",
    help: "write no BOM, whatever --to names",
    apply: (_, group) => text(group).bom = false,
  }, {
    long: "eol",
    value: { name: "END", choices: ["lf", "crlf"] },
    help: "rewrite line ends as lf or crlf",
    details: "Any run of CR before an LF is part of that line end.",
    apply: (_, group, end) => text(group).eol = end as "lf" | "crlf",
  }, {
    long: "plain",
    help: "keep only what a terminal finally showed",
    details:
      "Escape sequences go, after moves of the cursor and erasing have been applied, so a progress display leaves its last frame. " +
      "Clearing the screen loses no line. A terminal on standard output keeps its colours.",
    apply: (_, group) => text(group).plain = true,
  }, {
    long: "drop-blank",
    help: "leave out lines of white space",
    apply: (_, group) => text(group).dropBlank = true,
  }, {
    long: "match",
    value: { name: "REGEX" },
    help: "keep only lines that match",
    details: "JavaScript syntax with the u flag, tested without the line end. May repeat: one match is enough.",
    apply: (_, group, pattern) => (text(group).match ??= []).push(pattern!),
  }, {
    long: "exclude",
    value: { name: "REGEX" },
    help: "leave out lines that match",
    details: "May repeat.",
    apply: (_, group, pattern) => (text(group).exclude ??= []).push(pattern!),
  }, {
    long: "ignore-case",
    help: "make --match and --exclude ignore case",
    details: "For one pattern alone, start it with (?i).",
    apply: (_, group) => text(group).ignoreCase = true,
  }, {
    long: "timestamp",
    value: { name: "FORMAT", isOptional: true, offers: ["iso", "utc", "elapsed", "delta"] },
    help: "time lines: iso, utc, elapsed, delta, strftime",
    details:
      "The time is when the line's first byte arrived. iso, the default, is local time with milliseconds and offset. " +
      "elapsed counts from the start, and delta from the line before. In a pattern, %3N is milliseconds.",
    apply: (_, group, format) => text(group).timestamp = format ?? "iso",
  }],
};

export const FILES: Section = {
  title: "Working on files (each FILE is read by itself)",
  options: [{
    long: "in-place",
    help: "convert each FILE, to UTF-8 unless --to is given",
    details: "The text options apply, and --to=same keeps a file's main encoding and its BOM. A file is replaced " +
      "whole or not at all. --errors defaults to strict, and a file whose encoding is a guess is left as it is. " +
      "A declaration of the encoding is brought up to date. Binary files and devices are passed over. The status is 1 if any file had to be left.",
    apply: (args) => args.inPlace = true,
  }, {
    long: "backup",
    value: { name: "SUFFIX", isOptional: true, offers: [BACKUP_SUFFIX] },
    help: `with --in-place: keep the old file as FILE${BACKUP_SUFFIX}`,
    details: "An older backup is never overwritten: the file is then left as it is.",
    apply: (args, _, suffix) => args.backup = suffix ?? BACKUP_SUFFIX,
  }, {
    long: "keep-date",
    help: "with --in-place: keep the time of modification",
    apply: (args) => args.keepDate = true,
  }, {
    long: "check",
    help: "only read; fail if --in-place would change a FILE",
    details: "Prints each file's encodings, BOM, line ends and damage on one line, or with --inspect its full " +
      "report. The status is 1 if --in-place with the same options would change or refuse any file.",
    apply: (args) => args.check = true,
  }, {
    long: "recursive",
    short: "r",
    help: "with --in-place or --check: enter folders",
    details: "It leaves out .git, .hg and .svn, the symbolic links that it finds, and what git ignores. " +
      "Only the files that change or fail are named, and a line of counts ends the list.",
    apply: (args) => args.recursive = true,
  }, {
    long: "no-ignore",
    help: "with -r: also take the files that git ignores",
    apply: (args) => args.noIgnore = true,
  }],
};

const GENERAL: Section = {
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

export const SECTIONS: Section[] = [INPUT, OUTPUTS, TEXT, FILES, GENERAL];

export const OPTIONS: Option[] = SECTIONS.flatMap((section) => section.options);
