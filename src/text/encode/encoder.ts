import type { Decoder } from "../decode/decoder.ts";
import { describeEncoding, encodingName } from "../encodings/names.ts";
import { EncodeError, type Notice } from "../errors.ts";
import type { AnyErrorMode } from "../options/given.ts";
import type { Decoding, LineSteps } from "../options/resolved.ts";
import * as wasm from "../wasm.ts";
import { counted } from "../words.ts";
import { addFilter } from "./filter.ts";

/** The line steps in the order in which they run. The core knows each by its key here. */
const STEP_ORDER = ["plain", "filter", "dropBlank", "timestamp", "eol"] as const;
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

function stepsFor(steps: LineSteps, fromEol: Decoding["fromEol"]): wasm.LineSteps {
  const { writtenFor, shownOn } = steps;
  const list = new wasm.LineSteps(Date.now());
  if (writtenFor) list.written_for(writtenFor().rows, writtenFor().columns);
  if (shownOn) list.shown_on(shownOn.rows, shownOn.columns);
  if (steps.isForFile) list.for_file();
  if (fromEol) list.add("fromEol", fromEol);
  for (const key of STEP_ORDER) {
    if (key === "filter") addFilter(list, steps);
    else if (steps[key]) list.add(key, String(steps[key]));
  }
  return list;
}

function describeFirst({ codePoint, offset, isOffsetExact }: NonNullable<Findings["unencodable"]>): string {
  const hex = codePoint.toString(16).toUpperCase().padStart(4, "0");
  return `U+${hex} ${isOffsetExact ? "at" : "before"} offset ${offset}`;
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
    if (!unencodable || this.#errors === "strict") return warnings;
    const { count, offset } = unencodable;
    const message = `${counted(count, "character")} not in ${describeEncoding(this.#page)} ${FATES[this.#errors]}, ` +
      `the first ${describeFirst(unencodable)}`;
    return [{ kind: "unencodable", message, offset, count }, ...warnings];
  }

  free(): void {
    this.#writer.free();
  }

  #findings(): Findings {
    return JSON.parse(this.#writer.findings());
  }
}
