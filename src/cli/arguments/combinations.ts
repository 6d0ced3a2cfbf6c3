/** Which options go with --in-place and --check. */

import { statOf } from "../../host/system.ts";
import { FILES, TEXT } from "./options.ts";
import { describeStray, strayValues } from "./stray_values.ts";
import type { Arguments, Option } from "./typed.ts";

/** Besides the sections on text and on files. An option that is not named is refused, so none is ever ignored. */
const ALLOWED = /^(from|from-eol|locale|repair|errors|quiet|inspect|ignore-interrupts|sync|powershell)$/;

/** What GNU's cp and mv take after --backup=. As suffixes they would surprise. */
const GNU_BACKUP_CONTROLS = /^(none|off|numbered|t|existing|nil|simple|never)$/;

export function goesWithFiles(option: Option): boolean {
  return TEXT.options.includes(option) || FILES.options.includes(option) || ALLOWED.test(option.long ?? "");
}

/** Throws unless the command makes sense as one on files. */
export async function checkCombination(args: Arguments): Promise<void> {
  const { inPlace, check, backup, inspect, typed, groups } = args;
  if (!inPlace && !check) {
    const { long } = typed.find(({ option }) => FILES.options.includes(option))!.option;
    const other = args.recursive || args.noIgnore ? " or '--check'" : "";
    throw new Error(`option '--${long}' needs '--in-place'${other}; otherwise a FILE is overwritten`);
  }
  if (args.noIgnore && !args.recursive) {
    throw new Error("option '--no-ignore' needs '-r'; a named file is never ignored");
  }
  if (inPlace && check) throw new Error("give '--in-place' to convert, or '--check' to see what that would do");
  const mode = inPlace ? "'--in-place'" : "'--check'";
  const { long, short } = typed.find(({ option }) => !goesWithFiles(option))?.option ?? {};
  if (long === "input") throw new Error(`option '--input' does not go with ${mode}; give each file name by itself`);
  if (long ?? short) throw new Error(`option '${long ? `--${long}` : `-${short}`}' does not go with ${mode}`);
  if (inPlace && inspect) throw new Error(`option '--inspect' does not go with ${mode}; use '--check --inspect'`);
  if (backup !== undefined && (/^$|[\\/:]/.test(backup) || GNU_BACKUP_CONTROLS.test(backup))) {
    throw new Error(`invalid argument '${backup}' for '--backup'; give a suffix for the file's name, such as .orig`);
  }
  // Going on would convert the other files in a way that was not meant.
  const stray = (await strayValues(typed)).find(({ word }) => !statOf(word));
  if (stray) throw new Error(describeStray(stray));
  if (groups[0]!.files.length === 0) {
    const advice = args.recursive
      ? "for this folder, give '.'"
      : `for standard input, use '${inPlace ? "-t" : "--inspect"}'`;
    throw new Error(`option ${mode} needs a FILE; ${advice}`);
  }
}
