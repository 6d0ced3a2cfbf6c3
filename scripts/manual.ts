/** `deno task docs` writes docs/options.md and docs/tee.1 from the option table. */

import { SECTIONS } from "../src/cli/arguments/options.ts";
import type { Option } from "../src/cli/arguments/typed.ts";
import { EXAMPLES, EXIT_STATUS, SUMMARY, synopsis, USAGE } from "../src/cli/help/usage.ts";
import { markdownTable, ROOT } from "./shell.ts";

const GENERATED = "Generated from src/cli/arguments/options.ts by `deno task docs`. Do not edit.";

const GROUPS = "A group is some files and --pipe commands, with the options that hold for them. --next ends one " +
  "group and starts another, so most commands have just one. Standard output belongs to the first.";

const RULES: [title: string, text: string][] = [
  [
    "Order",
    "Within a group, the order of options does not matter. Steps run in this order: decode, repair, plain, match and " +
    "exclude, drop-blank, timestamp, eol, encode. A terminal on standard output ignores --to, --bom, --eol and --plain, " +
    "so it keeps live colour and progress while the files get the clean form.",
  ],
  [
    "Parsing",
    "GNU's rules hold: options may be bundled and may follow files, -- ends them, POSIXLY_CORRECT is obeyed, and - is a " +
    "file name. Only GNU tee's five long options may be shortened. A mistake is refused before any file is opened.",
  ],
  [
    "Guards",
    "tee refuses a command that would overwrite a file which was probably meant as its input, and prints the command " +
    "that reads the file. A command line of GNU tee is never refused, and neither is one whose input is a pipe.",
  ],
  ["Exit status", EXIT_STATUS.replace("\n", " ") + " The program comes first, then the commands, then tee itself."],
];

function description({ help, details = "" }: Option): string {
  return `${help[0]!.toUpperCase()}${help.slice(1)}. ${details}`.trim();
}

function markdown(): string {
  const prose = (text: string): string =>
    text.replace(/(?<=^|\s)(--?[a-z][-=\w]*|--?(?= )|\\\S+?(?=,? )|%\w+)/g, "`$1`");
  return [
    `<!-- ${GENERATED} -->`,
    "# Options",
    `\`\`\`text\n${USAGE.join("\n")}\n\`\`\``,
    prose(SUMMARY),
    prose(GROUPS),
    ...SECTIONS.flatMap(({ title, options }) => [
      `## ${title}`,
      markdownTable(
        ["Option", "Meaning"],
        options.map((option) => [`\`${synopsis(option)}\``, prose(description(option))]),
      ),
    ]),
    ...RULES.flatMap(([title, text]) => [`## ${title}`, prose(text)]),
  ].join("\n\n") + "\n";
}

function roff(): string {
  const escaped = (text: string): string =>
    text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("'", "\\(aq");
  return [
    `.\\" ${GENERATED}`,
    '.TH TEE 1 "" tee "User Commands"',
    ".SH NAME",
    "tee \\- copy input to files and standard output, as bytes or as readable text",
    ".SH SYNOPSIS",
    escaped(USAGE.join("\n.br\n")),
    ".SH DESCRIPTION",
    escaped(SUMMARY),
    ".PP",
    escaped(GROUPS),
    ".SH OPTIONS",
    ...SECTIONS.flatMap(({ title, options }) => [
      `.SS ${escaped(title)}`,
      ...options.flatMap((option) => [".TP", `.B ${escaped(synopsis(option))}`, escaped(description(option))]),
    ]),
    ...RULES.flatMap(([title, text]) => [`.SH ${title.toUpperCase()}`, escaped(text)]),
    ".SH EXAMPLES",
    ...EXAMPLES.flatMap(([purpose, command]) => [".TP", `${purpose}:`, `.B ${escaped(command)}`]),
  ].join("\n") + "\n";
}

export const PAGES: Record<string, string> = { "docs/options.md": markdown(), "docs/tee.1": roff() };

if (import.meta.main) {
  for (const [path, text] of Object.entries(PAGES)) Deno.writeTextFileSync(`${ROOT}/${path}`, text);
}
