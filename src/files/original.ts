/** A file as it was before tee came, for reading. */

import { IS_WINDOWS } from "../host/system.ts";

const CHUNK_SIZE = 256 * 1024;
/** Large files are read one at a time, so they share their buffers. */
const [readBuffer, rereadBuffer] = [new Uint8Array(CHUNK_SIZE), new Uint8Array(CHUNK_SIZE)];

/** Hears how many bytes each read brought, and may hold up the next. */
export type OnRead = (length: number) => Promise<void> | undefined;

/** A name in the same folder, since a rename cannot cross file systems. It is short, as the file's own may not be. */
export function temporaryNameBeside(path: string): string {
  return `${path.replace(IS_WINDOWS ? /[^\\/]*$/ : /[^/]*$/, "")}.tee-${crypto.randomUUID().slice(0, 13)}.tmp`;
}

/** Fills `room` from `offset` on, as far as the file goes. */
function fill(file: Deno.FsFile, room: Uint8Array, offset?: number): Uint8Array {
  if (offset !== undefined) file.seekSync(offset, Deno.SeekMode.Start);
  let length = 0;
  for (let count; length < room.length && (count = file.readSync(room.subarray(length)));) length += count;
  return room.subarray(0, length);
}

/** Reads at most `length` bytes of any file. */
export function readPart(path: string, offset: number, length: number): Uint8Array {
  const file = Deno.openSync(path);
  try {
    return fill(file, new Uint8Array(length), offset);
  } finally {
    file.close();
  }
}

export class Original {
  /** As it was when the file was opened. */
  readonly info: Deno.FileInfo;
  /** All of a small file, which is read once and closed. */
  readonly content?: Uint8Array;
  #file?: Deno.FsFile;

  constructor(readonly path: string, private readonly onRead?: OnRead) {
    this.#file = Deno.openSync(path);
    this.info = this.#file.statSync();
    if (this.info.size > CHUNK_SIZE) return;
    try {
      this.content = fill(this.#file, new Uint8Array(this.info.size));
    } finally {
      this.close();
    }
  }

  /** Each piece is valid until the next. They end where the file did when it was opened, even if it grows. */
  *pieces(start = 0, end = this.info.size, buffer: Uint8Array = rereadBuffer): Generator<Uint8Array> {
    if (this.content) return yield this.content.subarray(start, end);
    end = Math.min(end, this.info.size);
    for (let offset = start; offset < end; offset += buffer.length) {
      const piece = fill(this.#file!, buffer.subarray(0, end - offset), offset);
      if (piece.length === 0) return;
      yield piece;
    }
  }

  /** Gives the content to `take`, until that returns true. */
  async read(take: (bytes: Uint8Array) => boolean | void): Promise<void> {
    for (const piece of this.pieces(0, this.info.size, readBuffer)) {
      if (piece.length > 0 && take(piece)) return;
      await this.onRead?.(piece.length);
    }
  }

  /** Reads from `offset`, and returns the length. */
  peek(offset: number, into: Uint8Array): number {
    const [piece = into.subarray(0, 0)] = this.pieces(offset, offset + into.length, into);
    if (this.content) into.set(piece);
    return piece.length;
  }

  holdsAt(offset: number, bytes: Uint8Array): boolean {
    let matched = 0;
    for (const piece of this.pieces(offset, offset + bytes.length)) {
      for (let index = 0; index < piece.length; index++) {
        if (piece[index] !== bytes[matched + index]) return false;
      }
      matched += piece.length;
    }
    return matched === bytes.length;
  }

  /** Whether the path still leads to this file, and nobody has written to it. */
  get isUntouched(): boolean {
    const [now, then] = [Deno.statSync(this.path), this.info];
    return (["dev", "ino", "size", "mtime", "ctime"] as const).every((key) => Number(now[key]) === Number(then[key]));
  }

  /** May be called twice. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
