/** The options that make each FILE an input, to be converted or examined by itself. */

import type { Section } from "./option.ts";

export interface FileArguments {
  inPlace?: boolean;
  check?: boolean;
  /** What is added to a file's name to make that of its backup. */
  backup?: string;
}

const BACKUP_SUFFIX = ".bak";

export const FILES: Section = {
  title: "Working on files (each FILE is read by itself)",
  options: [{
    long: "in-place",
    help: "convert each FILE, to UTF-8 unless --to is given",
    details: "The text options apply, and --to=same keeps a file's main encoding and its BOM. A file is replaced " +
      "whole or not at all. --errors defaults to strict, and a file whose encoding is a guess is left as it is. " +
      "Binary files, folders and devices are passed over. The status is 1 if any file had to be left.",
    apply: (args) => args.inPlace = true,
  }, {
    long: "backup",
    value: { name: "SUFFIX", isOptional: true, offers: [BACKUP_SUFFIX] },
    help: `with --in-place: keep the old file as FILE${BACKUP_SUFFIX}`,
    details: "An older backup is never overwritten: the file is then left as it is.",
    apply: (args, _, suffix) => args.backup = suffix ?? BACKUP_SUFFIX,
  }, {
    long: "check",
    help: "only read; fail if --in-place would change a FILE",
    details: "Prints each file's encodings, BOM, line ends and damage on one line, or with --inspect its full " +
      "report. The status is 1 if --in-place with the same options would change or refuse any file.",
    apply: (args) => args.check = true,
  }],
};
