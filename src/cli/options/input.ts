/** The options that say what is read, and how. */

import type { ErrorMode } from "../../text/options/given.ts";
import { type Section, text } from "../arguments.ts";
import { PROGRAM_OPTIONS } from "./program.ts";

export const INPUT: Section = {
  title: "Input",
  options: [...PROGRAM_OPTIONS, {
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
    value: { name: "MODE", choices: ["escape", "replace", "drop", "translit", "strict"] },
    help: "escape (default), replace, drop, translit, strict",
    details:
      "For what cannot be decoded or encoded. escape writes \\x81 or \\u{4F1A}, and replace U+FFFD or a question mark. " +
      "drop leaves it out. translit writes the nearest characters that the output has, such as e for an accented e, or else a question mark, and escapes bytes. " +
      "All four warn once. strict ends the outputs concerned at that point, and the status is 1.",
    apply: (args, _, mode) => args.errors = mode as ErrorMode,
  }],
};
