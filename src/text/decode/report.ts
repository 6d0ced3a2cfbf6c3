/** What an inspection finds. `--inspect=json` prints the same fields. */

/** How clearly one reading beat the others. */
export type Confidence = "certain" | "high" | "medium" | "low";

/** A stretch of the input in one encoding. */
export interface Run {
  /** In bytes from the start of the input. */
  offset: number;
  /** In bytes, with any BOM. */
  size: number;
  /** A name that `from` accepts, or `"binary"`. */
  encoding: string;
  /** That of its least clear line. */
  confidence: Confidence;
  /** The next best encoding that would give other text. */
  runnerUp: string | null;
  /** The start of one of its lines, with control characters escaped. */
  sample: string;
}

/** One kind of damage. */
export interface Damage {
  /** What was found. */
  kind:
    | "mojibake"
    | "escaped-utf-8"
    | "visible-bom"
    | "false-bom"
    | "translated-utf-16"
    | "spread-utf-16"
    | "clixml"
    | "unrepaired"
    | "lost-characters"
    | "piped-binary"
    | "undecodable"
    | "question-marks"
    | "replacement-characters";
  /** In how many places. */
  count: number;
  /** Of the first place, or of its line. */
  offset: number;
  /** What is likely to have done it, in a sentence. */
  cause: string;
  /** Whether repair undoes it. */
  repairable: boolean;
}

/** All that an inspection finds. */
export interface Report {
  /** Of the input, in bytes. */
  size: number;
  /** Whether the input is binary data, which text options leave alone. */
  binary: boolean;
  /** Each encoding with its bytes, the largest first. */
  encodings: { encoding: string; size: number }[];
  /** The first 200 runs. */
  runs: Run[];
  /** How many runs there are. */
  runCount: number;
  /** Each kind of BOM, and where it first stands. */
  boms: { encoding: string; count: number; offset: number }[];
  /** `crcrlf` counts line ends with two or more CRs. */
  lineEnds: { lf: number; crlf: number; crcrlf: number; cr: number };
  /** Empty for sound input. */
  damage: Damage[];
  /** The options that give clean UTF-8. Empty if it is so already, or if nothing can. */
  fixOptions: string[];
}
