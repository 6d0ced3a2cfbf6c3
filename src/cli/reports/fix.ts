/** The Fix line of a report: a command that can be run as it is printed, and that overwrites nothing. */

import { statOf } from "../../host/system.ts";
import type { Report } from "../../text/decode/report.ts";
import { commandLine, fileWord, optionWords } from "../arguments/command_line.ts";
import type { Arguments } from "../arguments/typed.ts";

/** The options that decide which bytes arrive and how they are read. */
const READING_OPTIONS = ["from", "from-eol", "locale", "stderr", "tty"];

function freeName(stem: string, extension: string): string {
  for (let number = 1;; number++) {
    const name = `${stem}${number > 1 ? `-${number}` : ""}${extension}`;
    if (!statOf(name)) return name;
  }
}

/** Under --check, each file's fix gets a name of its own, so that all of them can be run. */
function outputFor({ check }: Arguments, input: string | undefined): string {
  if (!check || input === undefined) return freeName("fixed", ".txt");
  const extension = /(?<=[^\\/])\.[^.\\/]+$/.exec(input)?.[0] ?? "";
  return freeName(`${input.slice(0, input.length - extension.length)}.fixed`, extension);
}

/** The command that turns this input into clean UTF-8, or null. `input` is the file that was read, if one was. */
export async function fixCommand({ fixOptions }: Report, args: Arguments, input?: string): Promise<string | null> {
  if (fixOptions.length === 0) return null;
  return await commandLine([
    ...fixOptions,
    ...optionWords(args.typed.filter(({ option }) => READING_OPTIONS.includes(option.long ?? ""))),
    ...input === undefined ? [] : ["--input", input],
    fileWord(outputFor(args, input)),
    ...args.run ? ["--run", ...args.run] : [],
  ]);
}
