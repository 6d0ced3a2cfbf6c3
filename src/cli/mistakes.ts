/** One line that names a mistake on the command line and, if that can be told, what was meant. */

import { statOf } from "../host/system.ts";
import { nearest } from "../text/words.ts";
import { OPTIONS } from "./options.ts";
import type { Mistake } from "./parse.ts";

const FILE_BY_ITSELF = "give the file name by itself, as in: tee log.txt";
const OUTPUT_BY_ITSELF = "give the file name by itself, as in: tee --input old.txt new.txt";
const COLOUR = "a program keeps its colours under '--tty --run', and '--plain' takes them out";

/** What other tools call things, without dashes and in lower case. */
const FOREIGN_OPTIONS = new Map(Object.entries({
  filepath: FILE_BY_ITSELF,
  literalpath: FILE_BY_ITSELF,
  path: FILE_BY_ITSELF,
  file: FILE_BY_ITSELF,
  encoding: "use '--to' for the output's encoding, or '--from' for the input's",
  charset: "use '--to' for the output's encoding, or '--from' for the input's",
  fromcode: "did you mean '--from'?",
  f: "did you mean '--from'?",
  tocode: "did you mean '--to'?",
  l: "did you mean '--list-encodings'?",
  v: "did you mean '--version'?",
  "?": "did you mean '--help'?",
  inputobject: "pipe the text in, or use '--input'",
  variable: "assign tee's standard output to the variable",
  silent: "did you mean '--quiet'?",
  exec: "did you mean '--run'?",
  stripansi: "did you mean '--plain'?",
  nocolor: "did you mean '--plain'?",
  grep: "did you mean '--match'?",
  color: COLOUR,
  colour: COLOUR,
  rotate: "tee does not rotate logs, but '--pipe' can feed a program that does",
  o: OUTPUT_BY_ITSELF,
  output: OUTPUT_BY_ITSELF,
  overwrite: "a FILE is overwritten unless '--append' is given; '--in-place --backup' converts one",
  oldfile: "did you mean '--in-place --backup'?",
  c: "did you mean '--errors=drop'?",
  k: "did you mean '--keep-date'?",
  dryrun: "did you mean '--check'?",
  info: "did you mean '--check'?",
  mimeencoding: "did you mean '--check'?",
  addbom: "did you mean '--bom'?",
  removebom: "did you mean '--no-bom'?",
  keepbom: "'--in-place --backup --to same' keeps a file's encoding and its BOM",
  recurse: "did you mean '--recursive'?",
}));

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

function unknown(word: string): string {
  if (statOf(word)) return `unrecognized option '${word}'; to name that file, write './${word}' or put '--' before it`;
  const name = word.replace(/^--?|[=:].*/gs, "");
  const meant = nearest(name, OPTIONS.flatMap(({ long }) => long ?? []));
  const known = /^-i\./.test(word)
    ? `did you mean '--in-place --backup=${word.slice(2)}'?`
    : FOREIGN_OPTIONS.get(name.toLowerCase().replaceAll("-", ""));
  const advice = (guess: string | undefined): string =>
    known ?? (guess ? `did you mean '${guess}'?` : "try 'tee --help'");
  const isWord = word.startsWith("--") || (name.length > 3 && known !== undefined) ||
    meant?.startsWith(name.toLowerCase()) && name.length > 1;
  if (isWord) return `unrecognized option '${word}'; ${advice(meant && `--${meant}`)}`;
  const letter = [...word.slice(1)].find((letter) => !OPTIONS.some(({ short }) => short === letter));
  const short = OPTIONS.find(({ short }) => short === letter?.toLowerCase())?.short;
  const place = name.length > 1 ? ` in '${word}'` : "";
  const guess = name.length > 3 ? meant && `--${meant}` : short && `-${short}`;
  return `invalid option -- '${letter}'${place}; ${advice(guess)}`;
}

export function describeMistake({ kind, word, option }: Mistake): string {
  const name = `'--${option?.long}'`;
  const choices = option?.value?.choices ?? [];
  switch (kind) {
    case "unknown":
      return unknown(word);
    case "switch":
      return `'${word}' is a switch of mtee; ${FOR_MTEE_SWITCH[/\+|[a-z]+/.exec(word.toLowerCase())![0]]}`;
    case "unwanted-value": {
      const advice = option?.long === "in-place" ? `; did you mean '${word.replace("=", " --backup=")}'?` : "";
      return `option ${name} doesn't allow an argument${advice}`;
    }
    case "missing-value":
      return `option ${name} requires an argument`;
    case "wrong-value":
    case "ambiguous-value": {
      const fault = kind === "wrong-value" ? "invalid" : "ambiguous";
      const meant = choices.length > 1 ? nearest(word, choices) : choices[0];
      const others = choices.length > 1 ? ` (valid: ${choices.join(", ")})` : "";
      return `${fault} argument '${word}' for ${name}${meant ? `; did you mean '${meant}'?` : ""}${others}`;
    }
  }
}
