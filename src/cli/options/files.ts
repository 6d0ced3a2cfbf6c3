/** The options that make each FILE an input, to be converted or examined by itself. */

import { BACKUP_SUFFIX } from "../../files/settings.ts";
import type { Section } from "../arguments.ts";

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
