/** One line that names a mistake on the command line and, if that can be told, what was meant. */

import { statOf } from "../../host/system.ts";
import { nearest } from "../../text/words.ts";
import { OPTIONS } from "./options.ts";
import type { Option } from "./typed.ts";

/** What other tools call things, without dashes and in lower case, and the option of tee that does the same. */
// deno-fmt-ignore
const SYNONYMS = new Map(Object.entries({
  fromcode: "--from", f: "--from", tocode: "--to", c: "--errors=drop", l: "--list-encodings",
  oldfile: "--in-place --backup", k: "--keep-date", info: "--check", addbom: "--bom", removebom: "--no-bom",
  silent: "--quiet", exec: "--run", stripansi: "--plain", nocolor: "--plain", grep: "--match",
  dryrun: "--check", mimeencoding: "--check", recurse: "--recursive", v: "--version", "?": "--help",
}));

/** Options of other tools that need more than a new name. */
const FOREIGN_OPTIONS: [names: RegExp, advice: string][] = [
  [/^(file|(file|literal)?path)$/, "give the file name by itself, as in: tee log.txt"],
  [/^(o|output)$/, "give the file name by itself, as in: tee --input old.txt new.txt"],
  [/^(encoding|charset)$/, "use '--to' for the output's encoding, or '--from' for the input's"],
  [/^inputobject$/, "pipe the text in, or use '--input'"],
  [/^variable$/, "assign tee's standard output to the variable"],
  [/^colou?r$/, "a program keeps its colours under '--tty --run', and '--plain' takes them out"],
  [/^rotate$/, "tee does not rotate logs, but '--pipe' can feed a program that does"],
  [/^overwrite$/, "a FILE is overwritten unless '--append' is given; '--in-place --backup' converts one"],
  [/^keepbom$/, "'--in-place --backup --to same' keeps a file's encoding and its BOM"],
];

/** What takes the place of each of mtee's switches. */
const FOR_MTEE_SWITCH: Record<string, string> = {
  "+": "use '-a' to append, or '--next -a' to append only to the files after it",
  a: "use '--to ansi'",
  u: "use '--to unicode'",
  c: "tee always goes on when one file fails",
  d: "use '--timestamp'",
  t: "use '--timestamp'",
  et: "use '--timestamp=elapsed'",
  e: "use '--run PROGRAM' to exit with the program's status",
};

export function mteeSwitch(word: string): Error {
  return new Error(`'${word}' is a switch of mtee; ${FOR_MTEE_SWITCH[/\+|[a-z]+/.exec(word.toLowerCase())![0]]}`);
}

function adviceOnForeign(word: string, name: string): string | undefined {
  const bare = name.toLowerCase().replaceAll("-", "");
  // This is how sed is asked for a backup.
  const meant = word.startsWith("-i.") ? `--in-place --backup=${word.slice(2)}` : SYNONYMS.get(bare);
  return meant ? `did you mean '${meant}'?` : FOREIGN_OPTIONS.find(([names]) => names.test(bare))?.[1];
}

export function unknownOption(word: string): Error {
  const fault = `unrecognized option '${word}'`;
  if (statOf(word)) return new Error(`${fault}; to name that file, write './${word}' or put '--' before it`);
  const name = word.replace(/^--?|[=:].*/gs, "");
  const [known, meant] = [adviceOnForeign(word, name), nearest(name, OPTIONS.flatMap(({ long }) => long ?? []))];
  const advice = (guess: string | undefined): string =>
    known ?? (guess ? `did you mean '${guess}'?` : "try 'tee --help'");
  const isWord = word.startsWith("--") || (name.length > 3 && known !== undefined) ||
    meant?.startsWith(name.toLowerCase()) && name.length > 1;
  if (isWord) return new Error(`${fault}; ${advice(meant && `--${meant}`)}`);
  const letter = [...word.slice(1)].find((letter) => !OPTIONS.some(({ short }) => short === letter));
  const short = OPTIONS.find(({ short }) => short === letter?.toLowerCase())?.short;
  const guess = name.length > 3 ? meant && `--${meant}` : short && `-${short}`;
  return new Error(`invalid option -- '${letter}'${name.length > 1 ? ` in '${word}'` : ""}; ${advice(guess)}`);
}

export function unwantedValue(word: string, { long }: Option): Error {
  const advice = long === "in-place" ? `; did you mean '${word.replace("=", " --backup=")}'?` : "";
  return new Error(`option '--${long}' doesn't allow an argument${advice}`);
}

export function wrongValue(fault: "invalid" | "ambiguous", word: string, { long, value }: Option): Error {
  const choices = value!.choices!;
  const meant = choices.length > 1 ? nearest(word, choices) : choices[0];
  const others = choices.length > 1 ? ` (valid: ${choices.join(", ")})` : "";
  return new Error(`${fault} argument '${word}' for '--${long}'${meant ? `; did you mean '${meant}'?` : ""}${others}`);
}
