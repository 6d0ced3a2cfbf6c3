import { cluesFor, clueTable } from "./clues.ts";
import type { Decoder } from "./decoder.ts";
import { describeEncoding, encodingName } from "./encodings.ts";
import { EncodeError } from "./errors.ts";
import { LineTest } from "./line_test.ts";
import { counted, type Notice } from "./notice.ts";
import type { AnyErrorMode } from "./options.ts";
import type { Decoding } from "./resolve.ts";
import { STEP_KEYS } from "./step_options.ts";
import type { LineSteps } from "./steps.ts";
import * as wasm from "./wasm.ts";

const PATTERN_KEYS: readonly string[] = ["match", "exclude", "ignoreCase"];
const FATES = {
  escape: "escaped as \\u{...}",
  replace: "replaced by '?'",
  drop: "left out",
  translit: "replaced by the nearest that it has, or by '?'",
};

interface Findings {
  unencodable: { codePoint: number; count: number; offset: number; isOffsetExact: boolean } | null;
  warnings: Notice[];
}

function addFilter(list: wasm.LineSteps, { plain, match, exclude, shownOn }: LineSteps): void {
  const hasColours = !!plain && !!shownOn;
  // A line that no `match` fits is left out, whatever `exclude` says. A colour code could split a clue.
  const clues = hasColours ? undefined : cluesFor(match ?? exclude!);
  const areProof = !!clues?.areProof && !(match && exclude);
  list.add_filter(new LineTest(match, exclude, hasColours), clueTable(clues?.runs ?? []), !match, areProof);
}

function stepsFor(steps: LineSteps, fromEol: Decoding["fromEol"]): wasm.LineSteps {
  const { match, exclude, writtenFor, shownOn } = steps;
  const list = new wasm.LineSteps(Date.now());
  if (writtenFor) list.written_for(writtenFor().rows, writtenFor().columns);
  if (shownOn) list.shown_on(shownOn.rows, shownOn.columns);
  if (steps.isForFile) list.for_file();
  if (fromEol) list.add("fromEol", fromEol);
  for (const key of STEP_KEYS) {
    // The options for patterns make one step between them, so that each line crosses into JavaScript once.
    if (key === "match" && (match || exclude)) addFilter(list, steps);
    if (steps[key] && !PATTERN_KEYS.includes(key)) list.add(key, String(steps[key]));
  }
  return list;
}

function describeFirst({ codePoint, offset, isOffsetExact }: NonNullable<Findings["unencodable"]>): string {
  return `U+${codePoint.toString(16).toUpperCase().padStart(4, "0")} ${
    isOffsetExact ? "at" : "before"
  } offset ${offset}`;
}

/** Puts the text of one or more decoders through line steps and into one encoding. */
export class Encoder {
  readonly #writer: wasm.Writer;
  readonly #page: number;
  readonly #errors: AnyErrorMode;
  readonly #needsTimeZone: boolean;
  readonly #writtenFor: LineSteps["writtenFor"];

  constructor(page: number, steps: LineSteps, { errors, fromEol }: Decoding, decoderCount: number) {
    this.#writer = new wasm.Writer(page, errors, stepsFor(steps, fromEol), decoderCount);
    this.#page = page;
    this.#errors = errors;
    this.#needsTimeZone = steps.timestamp !== undefined;
    this.#writtenFor = steps.writtenFor;
  }

  /** Takes the decoder's latest text. `index` tells the decoders apart. */
  push(decoder: Decoder, index: number): void {
    const size = this.#writtenFor?.();
    if (size) this.#writer.resize(size.rows, size.columns);
    this.#writer.push(decoder.reader, index, this.#needsTimeZone ? -new Date().getTimezoneOffset() : 0);
  }

  /** Whether a pause in the input might release more text. */
  get isHolding(): boolean {
    return this.#writer.is_holding();
  }

  /** Releases what need not be held. `waited` is the milliseconds spent waiting for input since the last pause. */
  pause(waited: number): void {
    this.#writer.pause(waited);
  }

  /** After a pause and its parts: the lines that are held, as far as a file should have them meanwhile. */
  draft(): (() => Uint8Array) | undefined {
    return this.#part(this.#writer.draft());
  }

  /** Releases what the steps hold. */
  finish(): void {
    this.#writer.finish();
  }

  /**
   * The next piece of output, if any. It stays in place until the call after next. It is a function
   * because a view of WASM memory goes empty when that memory grows.
   */
  nextPart(decoder: Decoder): (() => Uint8Array) | undefined {
    return this.#part(this.#writer.next_part(decoder.reader));
  }

  #part(length: number): (() => Uint8Array) | undefined {
    const address = this.#writer.part_address();
    return length > 0 ? () => wasm.view(address, length) : undefined;
  }

  /** Why a strict encoder has stopped, if it has. */
  get error(): EncodeError | undefined {
    if (!this.#writer.has_stopped()) return undefined;
    const first = this.#findings().unencodable!;
    const message = `${describeEncoding(this.#page)} lacks ${describeFirst(first)}`;
    return new EncodeError(message, first.offset, encodingName(this.#page));
  }

  notices(): Notice[] {
    const { unencodable, warnings } = this.#findings();
    const notices: Notice[] = [];
    if (unencodable && this.#errors !== "strict") {
      const { count, offset } = unencodable;
      const fate = FATES[this.#errors];
      const message = `${counted(count, "character")} not in ${describeEncoding(this.#page)} ${fate}, ` +
        `the first ${describeFirst(unencodable)}`;
      notices.push({ kind: "unencodable", message, offset, count });
    }
    return [...notices, ...warnings];
  }

  free(): void {
    this.#writer.free();
  }

  #findings(): Findings {
    return JSON.parse(this.#writer.findings());
  }
}
