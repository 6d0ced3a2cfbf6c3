/** Turns a command that a guard refused into the one that reads the user's files. */

import { goesWithFiles } from "../files/combinations.ts";
import type { Arguments } from "./arguments.ts";
import { commandLine, fileWord, optionWords } from "./command_line.ts";
import { strayValues } from "./stray_values.ts";

/** More names than this would bury the message. */
const MOST_NAMES = 12;

/** `inputs` are the files to read. With `output`, the one input is converted into that. */
export async function meantCommand(args: Arguments, inputs: string[], output?: string): Promise<string> {
  const strays = await strayValues(args.typed);
  // Beside a text option, -i was most likely sed's way to say --in-place.
  const kept = args.typed.filter(({ option }) => goesWithFiles(option) && option.short !== "i");
  const options = kept.flatMap((typed) => strays.find(({ after }) => after === typed)?.meant ?? optionWords([typed]));
  const names = inputs.map(fileWord);
  const hasTextOption = args.groups.some(({ text }) => text);
  const onlyShows = args.inspect || (args.powershell && !hasTextOption);
  if (output !== undefined || (onlyShows && names.length === 1)) {
    const quiet = onlyShows || args.quiet ? [] : ["-q"];
    return commandLine([...quiet, ...options, "--input", names[0]!, ...output === undefined ? [] : [fileWord(output)]]);
  }
  const converts = !args.inspect && hasTextOption;
  const command = await commandLine([converts ? "--in-place" : "--check", ...options, ...names.slice(0, MOST_NAMES)]);
  return names.length > MOST_NAMES ? `${command} ...` : command;
}
