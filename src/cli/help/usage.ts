/** --help, and the prose that it shares with the manual. */

import { SECTIONS } from "../arguments/options.ts";
import type { Option } from "../arguments/typed.ts";

export const USAGE = [
  "tee [OPTION]... [FILE]... [--next ...]... [--run PROGRAM [ARG]...]",
  "tee --in-place [OPTION]... FILE...",
  "tee --check [OPTION]... FILE...",
];

export const SUMMARY = [
  "Copy the input to each FILE, which is overwritten, and to standard output.",
  "Bytes stay as they are unless you ask: -t turns whatever a program wrote into",
  "readable UTF-8. To convert or examine a FILE itself, use --in-place or --check.",
  "A program that writes to a pipe often buffers its output and drops its colours;",
  "with --tty --run it does neither.",
].join("\n");

export const EXAMPLES: [purpose: string, command: string][] = [
  ["Save any program's output as UTF-8", "wsl -l -v | tee -t distros.txt"],
  ["Keep PowerShell away from binary data", "tee.exe -q image.tar --run docker save kibana"],
  ["Colour on screen, a clean log on disk", "tee.exe --stderr --next -a --plain --timestamp build.log --run msbuild"],
  ["Mend a garbled file, and keep the old one", "tee --in-place --backup --repair broken.sql"],
  ["List the encodings and line ends of files", "tee --check *.txt"],
  ["Find out what a program writes", "tee --inspect --run node app.js"],
];

export const EXIT_STATUS = "0, or 1 if tee failed. With --run or --pipe, that of the first\n" +
  "that failed: 128+N for a signal, 126 if it could not start, 127 if not found.";

/** Such as `-a, --append` or `--timestamp[=FORMAT]`. */
export function synopsis({ short, long, value }: Option): string {
  const required = `${long === "run" ? " " : "="}${value?.name}`;
  const taken = !value ? "" : value.isOptional ? `[=${value.name}]` : required;
  return [short && `-${short}`, long && `--${long}${taken}`].filter(Boolean).join(", ");
}

export function help(): string {
  const line = (option: Option): string =>
    `  ${`${option.short ? "" : "    "}${synopsis(option)}`.padEnd(26)}${option.help}`;
  return [
    `Usage: ${USAGE.join("\n  or:  ")}`,
    SUMMARY,
    "In PowerShell, type tee.exe: plain tee is its own Tee-Object.",
    ...SECTIONS.flatMap(({ title, options }) => ["", `${title}:`, ...options.map(line)]),
    "",
    "Examples:",
    ...EXAMPLES.map(([, command]) => `  ${command}`),
    "",
    `Exit status: ${EXIT_STATUS}`,
  ].join("\n");
}
