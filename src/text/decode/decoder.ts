import { declaredPage } from "../encodings/declarations.ts";
import { describeEncoding, encodingName } from "../encodings/names.ts";
import { DecodeError, type Notice } from "../errors.ts";
import { hints } from "../options/resolve.ts";
import type { Decoding, SavedInput } from "../options/resolved.ts";
import { memory, Reader, view } from "../wasm.ts";
import { counted } from "../words.ts";
import { DamageHint, tellOfRepair } from "./damage.ts";

interface Findings {
  undecodable: { page: number; count: number; offset: number } | null;
  guess: { page: number; rival: number | null; offset: number; words: [string, string] } | null;
  binaryFrom: number | null;
}

/** A declaration counts if it is this near the start of a file. */
const piece = new Uint8Array(64 * 1024);

/** The number of the line that `offset` is in. */
function lineAt(saved: Required<SavedInput>, offset: number): number {
  let line = 1;
  for (let at = 0, length; (length = saved.peek(at, piece.subarray(0, offset - at))) > 0; at += length) {
    for (const byte of piece.subarray(0, length)) line += Number(byte === 0x0A);
  }
  return line;
}

function shown(word: string): string {
  return [...word].slice(0, 30).join("").replace(/[\p{Cc}\p{Cf}]/gu, "\uFFFD");
}

/** Turns one input into UTF-8. After each call its text waits in `reader` for the encoders. */
export class Decoder {
  readonly reader: Reader;
  readonly #decoding: Decoding;
  readonly #notify: (notice: Notice) => void;
  readonly #file?: Required<SavedInput>;
  readonly #hint?: DamageHint;
  #hasToldGuess = false;
  #hasToldBinary = false;

  constructor(decoding: Decoding, notify: (notice: Notice) => void) {
    const { page, saved, repair, errors } = decoding;
    this.#file = saved?.peek && saved as Required<SavedInput>;
    const declared = this.#file && !page ? declaredPage(piece.subarray(0, this.#file.peek(0, piece))) : undefined;
    this.reader = new Reader(page, hints(decoding, declared), this.#file, repair, errors);
    this.#decoding = decoding;
    this.#notify = notify;
    if (decoding.isInteractive && !decoding.repair) this.#hint = new DamageHint(decoding, notify);
  }

  /** Input that is read into this needs no copying. It must go to `read` before any other call. */
  room(size: number): Uint8Array {
    return view(this.reader.room(size), size);
  }

  read(bytes: Uint8Array): void {
    // Reading may grow the memory, which empties a view of it.
    const sample = this.#hint?.sampleOf(bytes);
    if (bytes.buffer !== memory.buffer) this.room(bytes.length).set(bytes);
    this.reader.read(bytes.length, Date.now());
    if (sample) this.#hint!.read(sample);
    this.#tellNews();
  }

  /** Decides what is being held for more evidence. */
  pause(): void {
    this.reader.pause();
    this.#hint?.pause();
    this.#tellNews();
  }

  /** `isCut` says that the input goes on, unread. */
  end(isCut = false): void {
    this.reader.end(isCut);
    this.#hint?.end();
    this.#tellNews();
    this.#tellUndecodable();
    if (this.#decoding.repair) tellOfRepair(this.reader, this.#decoding, this.#notify);
  }

  /** Why a strict decoder has stopped, if it has. */
  get error(): DecodeError | undefined {
    if (!this.reader.has_stopped()) return undefined;
    const { page, offset } = this.#findings().undecodable!;
    const message = `the input is not valid ${describeEncoding(page)} at offset ${offset}`;
    return new DecodeError(message, offset, encodingName(page));
  }

  free(): void {
    this.reader.free();
    this.#hint?.free();
  }

  #findings(): Findings {
    return JSON.parse(this.reader.findings());
  }

  #tellUndecodable(): void {
    const { undecodable } = this.#findings();
    if (!undecodable || this.reader.has_stopped()) return;
    const { page, count, offset } = undecodable;
    const { errors } = this.#decoding;
    const fate = errors === "replace" ? "replaced" : errors === "drop" ? "dropped" : "escaped as \\xNN";
    const message = `${counted(count, "byte")} not valid in ${describeEncoding(page)} ${fate}, ` +
      `the first at offset ${offset}`;
    this.#notify({ kind: "undecodable", message, offset, count });
  }

  #tellGuess(): void {
    const { page, rival, offset, words: [ours, theirs] } = this.#findings().guess!;
    const place = `${this.#file ? `in line ${lineAt(this.#file, offset)}, ` : ""}at offset ${offset}`;
    const reading = (word: string, page: number): string => `'${shown(word)}' with --from=${encodingName(page)}`;
    // --from reads every line in one encoding, and a log may have several.
    const inLogs = this.#decoding.saved || this.#decoding.isLocaleNamed ? "" : "; for a mixed log, try --locale";
    const doubt = rival === null
      ? "no encoding that tee detects gives plausible text; --from settles it"
      : `it reads ${reading(ours, page)} and ${reading(theirs, rival)}${inLogs}`;
    this.#notify({ kind: "guess", message: `guessed ${describeEncoding(page)} ${place}: ${doubt}`, offset });
  }

  #tellNews(): void {
    if (!this.#hasToldGuess && this.reader.has_guessed()) {
      this.#hasToldGuess = true;
      this.#tellGuess();
    }
    if (!this.#hasToldBinary && this.reader.is_binary()) {
      this.#hasToldBinary = true;
      const offset = this.#findings().binaryFrom!;
      const message = `the input is binary${offset > 0 ? ` from offset ${offset}` : ""}, so it is copied unchanged; ` +
        "--from would decode it all the same";
      this.#notify({ kind: "binary", message, offset });
    }
  }
}
