/** Reads the words of the command line by GNU's rules. */

import { environment, IS_WINDOWS } from "../host/system.ts";
import type { Arguments } from "./arguments.ts";
import { type Option, OPTIONS } from "./options.ts";

/** A word that cannot be understood. mistakes.ts puts it into a sentence. */
export class Mistake extends Error {
  constructor(
    readonly kind: "unknown" | "unwanted-value" | "missing-value" | "wrong-value" | "ambiguous-value" | "switch",
    readonly word: string,
    readonly option?: Option,
  ) {
    super(kind);
  }
}

/** The switches of mtee, a tee for Windows. Taken for file names, they would make `/+ log` overwrite the log. */
const MTEE_SWITCHES = /^\/\+|^(\/([acdetu]|et))+$/i;

function findLong(name: string): Option | undefined {
  return OPTIONS.find(({ long }) => long === name) ??
    OPTIONS.find(({ long, isGnu }) => isGnu && name !== "" && long?.startsWith(name));
}

function checkedValue(option: Option, value: string | undefined): string | undefined {
  const choices = option.value?.choices;
  if (value === undefined || !choices) return value;
  const wanted = option.isGnu ? value : value.toLowerCase();
  if (choices.includes(wanted)) return wanted;
  const [only, other] = option.isGnu ? choices.filter((choice) => choice.startsWith(value)) : [];
  if (only && !other) return only;
  throw new Mistake(other ? "ambiguous-value" : "wrong-value", value, option);
}

/** Throws a `Mistake`. */
export function parse(words: readonly string[]): Arguments {
  const args: Arguments = { typed: [], groups: [{ files: [], pipes: [] }] };
  // Last word first: taking words from the front is quadratic in the names of a large tree.
  const rest = words.toReversed();
  const apply = (option: Option, value?: string): void => {
    args.typed.push({ option, value, filesAfter: [] });
    option.apply(args, args.groups.at(-1)!, checkedValue(option, value));
  };
  let hasSeenFile = false;
  while (rest.length > 0 && !args.print && !args.run) {
    const word = rest.pop()!;
    const { files } = args.groups.at(-1)!;
    if (IS_WINDOWS && word === "/?") {
      args.print = "help";
    } else if (IS_WINDOWS && MTEE_SWITCHES.test(word)) {
      throw new Mistake("switch", word);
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
      const equals = word.indexOf("=");
      const option = findLong(word.slice(2, equals < 0 ? undefined : equals));
      if (!option) throw new Mistake("unknown", word);
      if (equals >= 0 && !option.value) throw new Mistake("unwanted-value", word, option);
      const takesNext = equals < 0 && option.value && !option.value.isOptional;
      // env, xargs and others take `--` before a program.
      if (takesNext && option.long === "run" && rest.at(-1) === "--") rest.pop();
      if (takesNext && rest.length === 0) throw new Mistake("missing-value", word, option);
      apply(option, takesNext ? rest.pop() : equals < 0 ? undefined : word.slice(equals + 1));
    } else {
      for (const letter of word.slice(1)) {
        const option = OPTIONS.find(({ short }) => short === letter);
        if (!option) throw new Mistake("unknown", word);
        apply(option);
        if (args.print) break;
      }
    }
  }
  args.run?.push(...rest.reverse());
  return args;
}
