import type { Decoder } from "./decoder.ts";
import { describeEncoding, encodingName } from "./encodings.ts";
import { EncodeError } from "./errors.ts";
import { counted, type Notice } from "./notice.ts";
import type { ErrorMode } from "./options.ts";
import type { LineSteps } from "./steps.ts";
import * as wasm from "./wasm.ts";

const LONG_LINE = 1024;

interface Findings {
  unencodable: { codePoint: number; count: number; offset: number; isOffsetExact: boolean } | null;
  hasCutLine: boolean;
  hasRunawayString: boolean;
}

function stepsFor({ plain = false, match, exclude, dropBlank = false, timestamp, eol }: LineSteps): wasm.LineSteps {
  const keeps = (line: string): boolean => {
    const matches = (pattern: RegExp): boolean => pattern.test(line);
    const isKept = (match?.some(matches) ?? true) && !exclude?.some(matches);
    // V8 keeps the subject of the last match alive, and long lines that survive make its heap grow.
    if (line.length > LONG_LINE) /^/.test("");
    return isKept;
  };
  const test = match || exclude ? { keeps } : undefined;
  return new wasm.LineSteps(plain, test, dropBlank, timestamp, Date.now(), eol && eol === "crlf");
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
  readonly #errors: ErrorMode;
  readonly #needsTimeZone: boolean;

  constructor(page: number, steps: LineSteps, errors: ErrorMode, decoderCount: number) {
    this.#writer = new wasm.Writer(page, errors, stepsFor(steps), decoderCount);
    this.#page = page;
    this.#errors = errors;
    this.#needsTimeZone = steps.timestamp !== undefined;
  }

  /** Takes the decoder's latest text. `index` tells the decoders apart. */
  push(decoder: Decoder, index: number): void {
    this.#writer.push(decoder.reader, index, this.#needsTimeZone ? -new Date().getTimezoneOffset() : 0);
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
    const length = this.#writer.next_part(decoder.reader);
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
    const { unencodable, hasCutLine, hasRunawayString } = this.#findings();
    const notices: Notice[] = [];
    if (unencodable && !this.#writer.has_stopped()) {
      const { count, offset } = unencodable;
      const fate = this.#errors === "escape" ? "escaped as \\u{...}" : "replaced by '?'";
      const message = `${counted(count, "character")} not in ${describeEncoding(this.#page)} ${fate}, ` +
        `the first ${describeFirst(unencodable)}`;
      notices.push({ kind: "unencodable", message, offset, count });
    }
    if (hasCutLine) {
      notices.push({ kind: "long-line", message: "a line too long to hold in 16 MiB was handled in pieces" });
    }
    if (hasRunawayString) {
      const message = "an escape sequence was never closed, and --plain dropped the lines inside it";
      notices.push({ kind: "unclosed-escape", message });
    }
    return notices;
  }

  free(): void {
    this.#writer.free();
  }

  #findings(): Findings {
    return JSON.parse(this.#writer.findings());
  }
}
