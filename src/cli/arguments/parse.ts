/** Reads the words of the command line by GNU's rules. */

import { environment, IS_WINDOWS } from "../../host/system.ts";
import { OPTIONS } from "./options.ts";
import type { Arguments, Option } from "./typed.ts";

/** The switches of mtee, a tee for Windows. Taken for file names, they would make `/+ log` overwrite the log. */
const MTEE_SWITCHES = /^\/\+|^(\/([acdetu]|et))+$/i;

const mistakes = () => import("./mistakes.ts");

function findLong(name: string): Option | undefined {
  return OPTIONS.find(({ long }) => long === name) ??
    OPTIONS.find(({ long, isGnu }) => isGnu && name !== "" && long?.startsWith(name));
}

async function checkedValue(option: Option, value: string | undefined): Promise<string | undefined> {
  const choices = option.value?.choices;
  if (value === undefined || !choices) return value;
  const wanted = option.isGnu ? value : value.toLowerCase();
  if (choices.includes(wanted)) return wanted;
  const [only, other] = option.isGnu ? choices.filter((choice) => choice.startsWith(value)) : [];
  if (only && !other) return only;
  throw (await mistakes()).wrongValue(other ? "ambiguous" : "invalid", value, option);
}

export async function parse(words: readonly string[]): Promise<Arguments> {
  const args: Arguments = { typed: [], groups: [{ files: [], pipes: [] }] };
  // Last word first: taking words from the front is quadratic in the names of a large tree.
  const rest = words.toReversed();
  const apply = async (option: Option, value?: string): Promise<void> => {
    args.typed.push({ option, value, filesAfter: [] });
    option.apply(args, args.groups.at(-1)!, await checkedValue(option, value));
  };
  let hasSeenFile = false;
  while (rest.length > 0 && !args.print && !args.run) {
    const word = rest.pop()!;
    const { files } = args.groups.at(-1)!;
    if (IS_WINDOWS && word === "/?") {
      args.print = "help";
    } else if (IS_WINDOWS && MTEE_SWITCHES.test(word)) {
      throw (await mistakes()).mteeSwitch(word);
    } else if (word === "-" || !word.startsWith("-")) {
      files.push(word);
      args.typed.at(-1)?.filesAfter.push(word);
      hasSeenFile = true;
    } else if (hasSeenFile && environment("POSIXLY_CORRECT") !== undefined) {
      [word, ...rest.splice(0).reverse()].forEach((name) => files.push(name));
    } else if (word === "--") {
      // A spread would overflow the stack with the names of a large tree.
      rest.splice(0).reverse().forEach((name) => files.push(name));
    } else if (word.startsWith("--")) {
      const [, name, value] = /^--([^=]*)(?:=(.*))?/s.exec(word)!;
      const option = findLong(name!);
      if (!option) throw (await mistakes()).unknownOption(word);
      if (value !== undefined && !option.value) throw (await mistakes()).unwantedValue(word, option);
      const takesNext = value === undefined && option.value && !option.value.isOptional;
      // env, xargs and others take `--` before a program.
      if (takesNext && option.long === "run" && rest.at(-1) === "--") rest.pop();
      if (takesNext && rest.length === 0) throw new Error(`option '--${option.long}' requires an argument`);
      await apply(option, takesNext ? rest.pop() : value);
    } else {
      for (const letter of word.slice(1)) {
        const option = OPTIONS.find(({ short }) => short === letter);
        if (!option) throw (await mistakes()).unknownOption(word);
        await apply(option);
        if (args.print) break;
      }
    }
  }
  args.run?.push(...rest.reverse());
  return args;
}
