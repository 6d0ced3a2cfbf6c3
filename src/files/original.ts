/** A file that --in-place or --check reads. */

import { whenReleased } from "../io/files.ts";

const CHUNK_SIZE = 256 * 1024;
/** Large files are read one at a time, so they share their buffers. */
const [readBuffer, rereadBuffer] = [new Uint8Array(CHUNK_SIZE), new Uint8Array(CHUNK_SIZE)];

/** Hears how many bytes each read brought, and may hold up the next. */
export type OnRead = (length: number) => Promise<void> | undefined;

export class Original {
  /** As it was when the file was opened. */
  readonly info: Deno.FileInfo;
  /** All of a small file, which is read once and closed. */
  readonly content?: Uint8Array;
  #file?: Deno.FsFile;
  readonly #onRead: OnRead;

  private constructor(file: Deno.FsFile, onRead: OnRead) {
    this.#file = file;
    this.#onRead = onRead;
    this.info = file.statSync();
    if (this.info.size > CHUNK_SIZE) return;
    try {
      this.content = this.#fill(new Uint8Array(this.info.size));
    } finally {
      this.close();
    }
  }

  static async open(path: string, onRead: OnRead): Promise<Original> {
    return new Original(await whenReleased(() => Deno.openSync(path)), onRead);
  }

  #fill(room: Uint8Array): Uint8Array {
    for (let length = 0; length < room.length;) {
      const count = this.#file!.readSync(room.subarray(length));
      if (!count) return room.subarray(0, length);
      length += count;
    }
    return room;
  }

  /** Each piece is valid until the next. They end where the file did when it was opened, even if it grows. */
  *pieces(start = 0, end = this.info.size, buffer: Uint8Array = rereadBuffer): Generator<Uint8Array> {
    if (this.content) return yield this.content.subarray(start, end);
    end = Math.min(end, this.info.size);
    for (let offset = start; offset < end; offset += buffer.length) {
      this.#file!.seekSync(offset, Deno.SeekMode.Start);
      const piece = this.#fill(buffer.subarray(0, end - offset));
      if (piece.length === 0) return;
      yield piece;
    }
  }

  /** Gives the content to `take`, until that returns true. */
  async read(take: (bytes: Uint8Array) => boolean | void): Promise<void> {
    for (const piece of this.pieces(0, this.info.size, readBuffer)) {
      if (piece.length > 0 && take(piece)) return;
      await this.#onRead(piece.length);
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

  /** Whether `path` still leads to this file, and nobody has written to it. */
  isStillAt(path: string): boolean {
    const [now, then] = [Deno.statSync(path), this.info];
    return (["dev", "ino", "size", "mtime", "ctime"] as const).every((key) => Number(now[key]) === Number(then[key]));
  }

  /** May be called twice. */
  close(): void {
    this.#file?.close();
    this.#file = undefined;
  }
}
