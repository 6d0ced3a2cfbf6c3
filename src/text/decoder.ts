import { DamageWatch, repairNotices } from "./damage.ts";
import { describeEncoding, encodingName } from "./encodings.ts";
import { DecodeError } from "./errors.ts";
import { counted, type Notice } from "./notice.ts";
import type { Decoding } from "./resolve.ts";
import { hints, memory, Reader, view } from "./wasm.ts";

interface Findings {
  undecodable: { page: number; count: number; offset: number } | null;
  guess: { page: number; rival: number | null; offset: number } | null;
  binaryFrom: number | null;
}

/** Turns one input into UTF-8. After each call its text waits in `reader` for the encoders. */
export class Decoder {
  readonly reader: Reader;
  readonly #decoding: Decoding;
  readonly #notify: (notice: Notice) => void;
  readonly #watch?: DamageWatch;
  #hasToldGuess = false;
  #hasToldBinary = false;

  constructor(decoding: Decoding, notify: (notice: Notice) => void) {
    this.reader = new Reader(decoding.page, ...hints(decoding.locale), decoding.repair, decoding.errors);
    this.#decoding = decoding;
    this.#notify = notify;
    if (decoding.isWatched && !decoding.repair) this.#watch = new DamageWatch(decoding, notify);
  }

  /** Input that is read into this needs no copying. It must go to `read` before any other call. */
  room(size: number): Uint8Array {
    return view(this.reader.room(size), size);
  }

  read(bytes: Uint8Array): void {
    // Reading may grow the memory, which empties a view of it.
    const watched = this.#watch?.copyOfWanted(bytes);
    if (bytes.buffer !== memory.buffer) this.room(bytes.length).set(bytes);
    this.reader.read(bytes.length, Date.now());
    if (watched) this.#watch!.read(watched);
    this.#tellNews();
  }

  /** Decides what is being held for more evidence. */
  pause(): void {
    this.reader.pause();
    this.#watch?.pause();
    this.#tellNews();
  }

  /** `isCut` says that the input goes on, unread. */
  end(isCut = false): void {
    this.reader.end(isCut);
    this.#watch?.end();
    this.#tellNews();
    this.#tellUndecodable();
    if (this.#decoding.repair) repairNotices(this.reader, this.#decoding.isWatched).forEach((it) => this.#notify(it));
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
    this.#watch?.free();
  }

  #findings(): Findings {
    return JSON.parse(this.reader.findings());
  }

  #tellUndecodable(): void {
    const { undecodable } = this.#findings();
    if (!undecodable || this.reader.has_stopped()) return;
    const { page, count, offset } = undecodable;
    const fate = this.#decoding.errors === "escape" ? "escaped as \\xNN" : "replaced";
    const message = `${counted(count, "byte")} not valid in ${
      describeEncoding(page)
    } ${fate}, the first at offset ${offset}`;
    this.#notify({ kind: "undecodable", message, offset, count });
  }

  #tellNews(): void {
    if (!this.#hasToldGuess && this.reader.has_guessed()) {
      this.#hasToldGuess = true;
      const { page, rival, offset } = this.#findings().guess!;
      const cure = this.#decoding.isLocaleNamed ? "--from" : "--from or --locale";
      const doubt = rival === null
        ? "no encoding that tee detects gives plausible text; --from settles it"
        : `${describeEncoding(rival)} fits about as well; ${cure} settles it`;
      const message = `guessed ${describeEncoding(page)} at offset ${offset}, but ${doubt}`;
      this.#notify({ kind: "guess", message, offset });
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
