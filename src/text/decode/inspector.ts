import { ASCII, encodingName, UTF8 } from "../encodings/names.ts";
import type { Decoding } from "../options/resolved.ts";
import * as wasm from "../wasm.ts";
import { describeDamage, type RawDamage } from "./damage.ts";
import { Decoder } from "./decoder.ts";
import type { Confidence, Report, Run } from "./report.ts";

interface Rival {
  /** Null if no encoding gives plausible text. */
  page: number | null;
  confidence: Confidence;
}

/** As wasm/src/inspect/report.rs writes it. */
interface RawReport extends Pick<Report, "size" | "runCount" | "lineEnds"> {
  binaryFrom: number | null;
  runs: { offset: number; size: number; page: number; rival: Rival | null; sample: string }[];
  totals: { page: number; size: number }[];
  boms: { page: number; count: number; offset: number }[];
  damage: RawDamage[];
}

const SAMPLE = /^.{0,60}/su;
const ESCAPES: Record<string, string> = { "\t": "\\t", "\r": "\\r", "\n": "\\n" };

function escaped(sample: string): string {
  return SAMPLE.exec(sample)![0].replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, (character) => {
    const hex = character.codePointAt(0)!.toString(16).toUpperCase();
    return ESCAPES[character] ?? (character < "\x80" ? `\\x${hex.padStart(2, "0")}` : `\\u{${hex}}`);
  });
}

function describeRun({ offset, size, page, rival, sample }: RawReport["runs"][number], isNamed: boolean): Run {
  const isCertain = !rival && (isNamed || page === ASCII || encodingName(page).startsWith("utf"));
  const confidence: Confidence = isCertain ? "certain" : rival?.confidence ?? "high";
  const runnerUp = rival?.page ? encodingName(rival.page) : null;
  return { offset, size, encoding: encodingName(page), confidence, runnerUp, sample: escaped(sample) };
}

/** A report without runs on a small file, if that is plainly sound ASCII or UTF-8. Much quicker than an inspector. */
export function quickReport(bytes: Uint8Array): Report | undefined {
  const [counts, size] = [wasm.glance(bytes), bytes.length];
  if (counts.length === 0) return undefined;
  const lineEnds = { lf: counts[0]!, crlf: counts[1]!, crcrlf: counts[2]!, cr: counts[3]! };
  const encodings = [{ encoding: counts[4] ? "ascii" : "utf-8", size }];
  return { size, binary: false, encodings, runs: [], runCount: 1, boms: [], lineEnds, damage: [], fixOptions: [] };
}

/** Builds a report on bytes that arrive in chunks. */
export class Inspector {
  readonly #decoder: Decoder;
  readonly #inspector = new wasm.Inspector();
  readonly #isNamed: boolean;

  /** Damage is found by repairing it, so `decoding.repair` decides whether it is looked for. */
  constructor(decoding: Decoding) {
    this.#decoder = new Decoder({ ...decoding, errors: "escape", isInteractive: false }, () => {});
    this.#isNamed = decoding.page !== undefined;
  }

  push(bytes: Uint8Array): void {
    this.#decoder.read(bytes);
    this.#inspector.push(this.#decoder.reader);
  }

  get isBinary(): boolean {
    return this.#decoder.reader.is_binary();
  }

  /** Ends the input. Of binary data, the last `unread` bytes need not have been pushed. */
  report(unread = 0): Report {
    // Not the decoder's own `end`, which spends time on notices that nobody would hear.
    this.#decoder.reader.end(false);
    this.#inspector.push(this.#decoder.reader);
    const raw: RawReport = JSON.parse(this.#inspector.report(this.#decoder.reader));
    raw.size += unread;
    const runs = raw.runs.map((run) => describeRun(run, this.#isNamed));
    const encodings = raw.totals.map(({ page, size }) => ({ encoding: encodingName(page), size }));
    const binary = raw.binaryFrom !== null;
    if (raw.binaryFrom !== null) {
      const rest = { encoding: "binary", size: raw.size - raw.binaryFrom };
      runs.push({ offset: raw.binaryFrom, ...rest, confidence: "high", runnerUp: null, sample: "" });
      encodings.push(rest);
    }
    const damage = raw.damage.map(describeDamage);
    const isUtf8 = raw.boms.length === 0 && raw.totals.every(({ page }) => page === UTF8 || page === ASCII);
    const fixOptions = damage.some((found) => found.repairable) ? ["--repair"] : isUtf8 ? [] : ["-t"];
    if (raw.lineEnds.crcrlf > 0) fixOptions.push("--eol=crlf");
    return {
      size: raw.size,
      binary,
      encodings: encodings.sort((a, b) => b.size - a.size),
      runs,
      runCount: raw.runCount + Number(binary),
      boms: raw.boms.map(({ page, count, offset }) => ({ encoding: encodingName(page), count, offset })),
      lineEnds: raw.lineEnds,
      damage,
      fixOptions: binary || damage.some(({ kind }) => kind === "piped-binary") ? [] : fixOptions,
    };
  }

  free(): void {
    this.#inspector.free();
    this.#decoder.free();
  }
}
