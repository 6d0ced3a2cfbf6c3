/** The options that change the text of a group. */

import { type Section, text } from "../arguments.ts";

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
