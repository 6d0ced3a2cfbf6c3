/** Turns a command that a guard refused into one that does what was meant, and that loses nothing if it was not. */

import { hasContent } from "../../files/wildcards.ts";
import { fileAt, fileBehind, isSameFile, STDOUT } from "../../host/descriptors.ts";
import { environment, IS_WINDOWS, statOf } from "../../host/system.ts";
import { goesWithFiles } from "../arguments/combinations.ts";
import { commandLine, fileWord, optionWords } from "../arguments/command_line.ts";
import { strayValues } from "../arguments/stray_values.ts";
import type { Arguments } from "../arguments/typed.ts";

/** More names than this would bury the message. */
const MOST_NAMES = 12;

function isProgram(path: string): boolean {
  const EXECUTES = 0o111;
  if (IS_WINDOWS) return /\.(exe|com|bat|cmd)$/i.test(path) && hasContent(path);
  // On a disk from Windows, every file may be executed.
  return hasContent(path) && (statOf(path)!.mode! & EXECUTES) !== 0 && !/\.(txt|log|csv|md|xml|json)$/i.test(path);
}

function isCommand(word: string): boolean {
  const folders = statOf(word) ? [] : environment("PATH")?.split(IS_WINDOWS ? ";" : ":") ?? [];
  return folders.some((folder) => isProgram(`${folder}/${word}${IS_WINDOWS ? ".exe" : ""}`));
}

/** The words after the options, if a program was taken for an output, as in `tee --timestamp log ./build.sh`. */
function runWords({ groups: [first], inspect, input }: Arguments, files: string[]): string[] | undefined {
  const { eol, to, bom, timestamp } = first!.text ?? {};
  // Of two words, the second may be a new file that is named like a command, such as `test`.
  const at = files.findIndex((word) => isProgram(word) || ((timestamp || files.length > 2) && isCommand(word)));
  const existing = files.filter(hasContent).length;
  // Scripts are converted too, and a wildcard may well give one.
  const isConversion = existing > 2 || (existing === files.length && (eol ?? to ?? bom) !== undefined);
  if (at < 0 || isConversion || inspect || input !== undefined) return undefined;
  const [before, after] = [files.slice(0, at), files.slice(at + 1)];
  const [logs, words] = at === 0 && !after.some(statOf) ? [after, []] : [before, after];
  const program = IS_WINDOWS || files[at]!.includes("/") || !statOf(files[at]!) ? files[at]! : `./${files[at]}`;
  return [...logs.some(hasContent) ? ["-a"] : [], ...logs.map(fileWord), "--run", program, ...words];
}

/** A pipe counts only at a prompt, since in a script standard output mostly is one anyway. */
async function isOutputRedirected(input: string): Promise<boolean> {
  const file = await fileBehind(STDOUT);
  return file ? !isSameFile(file, fileAt(input)) : Deno.stdin.isTerminal() && !Deno.stdout.isTerminal();
}

/** `files` are the words that were probably not meant as outputs. */
export async function meantCommand(args: Arguments, files: string[]): Promise<string> {
  const strays = await strayValues(args.typed);
  // Beside a text option, -i was most likely sed's way to say --in-place.
  const kept = args.typed.filter(({ option }) => goesWithFiles(option) && option.short !== "i");
  const options = kept.flatMap((typed) => strays.find(({ after }) => after === typed)?.meant ?? optionWords([typed]));
  const run = runWords(args, files);
  if (run) return commandLine([...options, ...run]);

  const inputs = files.filter((word) => hasContent(word) || statOf(word));
  const [input = files[0]!, output] = [inputs[0], files.find((word) => !inputs.includes(word))];
  const hasTextOption = args.groups.some(({ text }) => text);
  const filters = args.groups.some(({ text }) => text?.match || text?.exclude);
  const onlyShows = args.inspect || (args.powershell && !hasTextOption);
  if (files.length === 2 && output !== undefined) {
    const quiet = onlyShows || args.quiet ? [] : ["-q"];
    return commandLine([...quiet, ...options, "--input", fileWord(input), fileWord(output)]);
  }
  const isRead = inputs.length <= 1 && (onlyShows || await isOutputRedirected(input));
  if (filters || isRead) return commandLine([...options, "--input", fileWord(input)]);
  const mode = !args.inspect && hasTextOption ? ["--in-place", "--backup"] : ["--check"];
  const command = await commandLine([...mode, ...options, ...inputs.slice(0, MOST_NAMES).map(fileWord)]);
  return inputs.length > MOST_NAMES ? `${command} ...` : command;
}
