/** What is measured. In each command `$TEE` is this tee, `$IN` the input and `$OUT` a file in memory. */

import * as samples from "./samples.ts";
import { type Sampler, UTF16LE, UTF8 } from "./samples.ts";
import type { Language } from "./texts.ts";

export interface Job {
  name: string;
  language: Language;
  sampler: Sampler;
  command: string;
  /** Each peer under the name of the program that it needs. */
  peers?: Record<string, string>;
  /** Its text is the manual pages: at their own size, which is timed less start-up, or repeated. */
  manual?: "once" | "repeated";
  /** For a slow job, the part of the size that it gets. */
  share?: number;
  /** For a job that rests on guesses, the share of lines that may come out wrong. */
  tolerance?: number;
  /** A filter that takes from the output what differs from run to run. */
  cleanUp?: string;
  /** For a job whose output is not the text: a command that succeeds if `$OUT` is right. */
  check?: string;
}

const TO_FILE = '"$OUT" >/dev/null';

function tee(options: string): string {
  return `$TEE ${options} <"$IN" ${TO_FILE}`;
}

function piped(program: string, options = ""): Record<string, string> {
  return { [program]: `${program} ${options} <"$IN" | tee ${TO_FILE}` };
}

function titled(language: Language): string {
  return language[0]!.toUpperCase() + language.slice(1);
}

/** A text's language and its page, with the name that iconv and uconv know if that is not `CP` and the number. */
type Pairing = [language: Language, page: number, name?: string];

function detecting([language, page, name]: Pairing): Job {
  return {
    name: `\`-t\`, ${name ?? page}, ${titled(language)}`,
    language,
    sampler: samples.from(page),
    command: tee("-t"),
    peers: piped("uconv", `-f ${name ?? `CP${page}`} -t UTF-8`),
    tolerance: 0.001,
  };
}

function converting(option: "from" | "to", [language, page, name]: Pairing): Job {
  const other = name ?? `CP${page}`;
  const options = option === "from" ? `-f ${other} -t UTF-8` : `-f UTF-8 -t ${other}`;
  const typed = `--${option} ${name?.toLowerCase() ?? page}`;
  return {
    name: `\`${typed}\`, ${titled(language)}`,
    language,
    sampler: samples[option](page),
    command: tee(typed),
    peers: { ...piped("iconv", options), ...piped("uconv", options) },
  };
}

function lineStep(options: string, sampler: Sampler, rest: Partial<Job>): Job {
  return { name: `\`${options}\``, language: "english", sampler, command: tee(options), ...rest };
}

function repairing(state: string, language: Language, sampler: Sampler, rest: Partial<Job>): Job {
  return { name: `\`--repair\`, ${state} ${titled(language)}`, language, sampler, command: tee("--repair"), ...rest };
}

function inspecting([language, page, name]: Pairing): Job {
  return {
    name: `\`--inspect\`, ${name ?? page}, ${titled(language)}`,
    language,
    sampler: samples.from(page),
    command: '$TEE --inspect=json <"$IN" >"$OUT"',
    check: `grep -qi '"encoding": *"${name ?? page}"' "$OUT"`,
    share: 1 / 4,
  };
}

const MANUALS: Pairing[] = [["german", 1252], ["french", 1252], ["russian", 1251], ["japanese", 932], ["chinese", 936]];

const DETECTED: Pairing[] = [
  ["german", 850],
  ["french", 1252],
  ["czech", 1250],
  ["russian", 866],
  ["greek", 1253],
  ["hebrew", 1255],
  ["chinese", 936],
  ["japanese", 932],
  ["korean", 949, "windows-949"],
  ["english", UTF16LE, "UTF-16LE"],
  ["chinese", UTF16LE, "UTF-16LE"],
  ["russian", UTF8, "UTF-8"],
];
const DECODED: Pairing[] = [["german", 850], ["russian", 866], ["japanese", 932]];
const ENCODED: Pairing[] = [["french", 1252], ["russian", 866], ["japanese", 932], ["russian", UTF16LE, "UTF-16LE"]];

/** By the title of their table. */
export const JOBS: Record<string, Job[]> = {
  "Detecting new text": MANUALS.map((it): Job => ({ ...detecting(it), manual: "once" })),
  "Detecting long text": MANUALS.map((it): Job => ({ ...detecting(it), manual: "repeated", share: 1 / 2 })),
  "Detecting": DETECTED.map(detecting),
  "Converting": [
    ...DECODED.map((pairing) => converting("from", pairing)),
    ...ENCODED.map((pairing) => converting("to", pairing)),
  ],
  "Copying and line steps": [
    {
      name: "Byte copy between pipes",
      language: "english",
      sampler: samples.unchanged,
      command: 'cat "$IN" | $TEE "$OUT" | cat >/dev/null',
      peers: { tee: 'cat "$IN" | tee "$OUT" | cat >/dev/null' },
    },
    lineStep("--plain", samples.coloured, { peers: piped("ansi2txt") }),
    lineStep("--eol lf", samples.withCrlf, { peers: piped("dos2unix") }),
    lineStep("--match surface", samples.matching(/surface/), { peers: piped("grep", "surface") }),
    lineStep("--match '[0-9]{2}'", samples.matching(/[0-9]{2}/), { peers: piped("grep", "-E '[0-9]{2}'") }),
    lineStep("--timestamp", samples.unchanged, {
      peers: piped("ts", "%FT%T"),
      cleanUp: "cut -d' ' -f2-",
      share: 1 / 4,
    }),
  ],
  "Repairing and inspecting": [
    repairing("right", "french", samples.unchanged, { share: 1 / 4 }),
    repairing("right", "russian", samples.unchanged, { share: 1 / 4 }),
    repairing("all garbled", "french", samples.garbled(1252), { share: 1 / 16, tolerance: 0.05 }),
    repairing("all garbled", "russian", samples.garbled(866), { share: 1 / 16, tolerance: 0.05 }),
    inspecting(["russian", UTF8, "UTF-8"]),
    inspecting(["russian", 866]),
  ],
  "Hard cases": [{
    name: "Another encoding on each line, `-t`, Czech",
    language: "czech",
    sampler: samples.alternating([1250, UTF16LE, 852, UTF8]),
    command: tee("-t"),
    share: 1 / 32,
    tolerance: 0.05,
  }, {
    name: "Characters to escape, `--to 866`, Greek",
    language: "greek",
    sampler: samples.escapedTo(866),
    command: tee("--to 866"),
    share: 1 / 8,
  }, {
    name: "One line, `--plain --match`",
    language: "english",
    sampler: samples.asOneLine,
    command: tee("--plain --match=."),
    // A line too long to hold is passed on in pieces.
    check: `cmp <(tr -d '\\n' <"$OUT") "$IN"`,
  }, {
    name: "One endless title, `--plain`",
    language: "english",
    sampler: samples.asOneLine,
    command: `{ printf '\\033]'; cat "$IN"; } | $TEE --plain ${TO_FILE}`,
    check: `! grep -q $'\\033' "$OUT"`,
  }],
};

/** The jobs whose memory is also measured on a far longer input. */
export const LONG_JOBS: Job[] = [
  { name: "Byte copy", language: "english", sampler: samples.unchanged, command: tee("") },
  detecting(["russian", 866]),
  lineStep("--plain --timestamp", samples.coloured, {}),
];
