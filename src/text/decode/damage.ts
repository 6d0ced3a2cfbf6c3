/** Puts what repair finds into words: for a report, for the end of `--repair`, and as a hint without it. */

import { encodingName } from "../encodings/names.ts";
import type { Notice } from "../errors.ts";
import { hints } from "../options/resolve.ts";
import type { Decoding } from "../options/resolved.ts";
import { Reader, repair_summary, view } from "../wasm.ts";
import { counted } from "../words.ts";
import type { Damage } from "./report.ts";

/** As wasm/src/inspect/report.rs writes it. Mojibake has `layers` in place of a cause. */
export interface RawDamage extends Damage {
  layers: { written: number; readAs: number }[];
}

interface Summary {
  /** In lines. */
  mended: number;
  left: number;
  damage: RawDamage[];
}

/** How much of the input is searched for damage when no repair was asked for. */
const SAMPLE_LENGTH = 64 * 1024;
/** More kinds than this would not fit the one line. */
const NAMED_KINDS = 3;

/** Gives mojibake its cause, such as "utf-8 was read as 850". */
export function describeDamage({ kind, count, offset, cause, repairable, layers }: RawDamage): Damage {
  const story = layers.map(({ written, readAs }) => `${encodingName(written)} was read as ${encodingName(readAs)}`);
  return { kind, count, offset, cause: cause || story.join(", and then "), repairable };
}

function summary(reader: Reader): Summary {
  return JSON.parse(repair_summary(reader));
}

function closingLine({ mended, left, damage }: Summary): string {
  if (mended + left === 0) return "found nothing to repair";
  const kinds = damage.filter(({ repairable }) => repairable).sort((a, b) => b.count - a.count).map(describeDamage);
  const names = kinds.slice(0, NAMED_KINDS).map(({ kind, cause }) => kind === "mojibake" ? cause : kind);
  if (kinds.length > NAMED_KINDS) names.push("and more, which --inspect lists");
  const done = `mended ${mended === 0 ? "nothing" : counted(mended, "line")}`;
  const rest = left === 0 ? "" : `; ${counted(left, "line")} ${left === 1 ? "stays" : "stay"} garbled`;
  return `${done}${names.length > 0 ? ` (${names.join("; ")})` : ""}${rest}`;
}

/** When a repair has ended: warns of what was lost, and sums up for a person at a terminal. */
export function tellOfRepair(reader: Reader, { isInteractive }: Decoding, notify: (notice: Notice) => void): void {
  const all = summary(reader);
  const lost = all.damage.find(({ kind }) => kind === "lost-characters");
  if (lost) {
    const { count, offset } = lost;
    const message = `an earlier wrong decoding lost characters in ${counted(count, "place")}, ` +
      `now marked with U+FFFD; the first is in the line at offset ${offset}`;
    notify({ kind: "lost-characters", message, offset, count });
  }
  if (isInteractive && !reader.is_binary()) {
    notify({ kind: "repaired", message: `--repair ${closingLine(all)}`, count: all.mended });
  }
}

/** Repairs a copy of the start of an input, to say once that it is garbled. */
export class DamageHint {
  #reader?: Reader;
  #wanted = SAMPLE_LENGTH;
  readonly #notify: (notice: Notice) => void;
  /** How to keep a shell from garbling the text, unless tee runs the program already. */
  readonly #prevention: string[];

  constructor({ page, locale, isFromProgram }: Decoding, notify: (notice: Notice) => void) {
    this.#reader = new Reader(page, hints({ locale }), undefined, true, "escape");
    this.#notify = notify;
    this.#prevention = isFromProgram ? [] : ["--stderr --run PROGRAM gets the output before a shell does"];
  }

  /** A copy of as much of `bytes` as the sample still lacks, if any. */
  sampleOf(bytes: Uint8Array): Uint8Array | undefined {
    return this.#reader && new Uint8Array(bytes.subarray(0, this.#wanted));
  }

  /** Takes what `sampleOf` gave. */
  read(bytes: Uint8Array): void {
    if (!this.#reader) return;
    view(this.#reader.room(bytes.length), bytes.length).set(bytes);
    this.#reader.read(bytes.length, 0);
    this.#wanted -= bytes.length;
    if (this.#wanted === 0) this.end();
    else this.#tell(false);
  }

  pause(): void {
    this.#reader?.pause();
    this.#tell(false);
  }

  end(): void {
    this.#reader?.end(true);
    this.#tell(true);
    this.free();
  }

  free(): void {
    this.#reader?.free();
    this.#reader = undefined;
  }

  /** Damage that cannot be mended waits until `isLast`, since the hint for other damage is of more use. */
  #tell(isLast: boolean): void {
    if (!this.#reader || this.#reader.is_binary()) return;
    const { left, damage } = summary(this.#reader);
    const found = damage.find(({ repairable }) => repairable);
    if (found) {
      const advice = [...this.#prevention, "--repair mends it"].join(", and ");
      const message = `the input is garbled: ${describeDamage(found).cause}; ${advice}`;
      this.#notify({ kind: "damaged", message, offset: found.offset });
      this.free();
    } else if (isLast && left > 0) {
      const message = ["the input is garbled beyond what --repair can mend", ...this.#prevention].join("; ");
      this.#notify({ kind: "damaged", message });
    }
  }
}
