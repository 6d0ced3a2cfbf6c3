/** A file that --in-place or --check has open for reading. */

import { whenReleased } from "../io/files.ts";
import { alternatingBuffers, CHUNK_SIZE, PulledSource, type Source } from "../io/source.ts";

/** Files are read one at a time, so they share their buffers. Making new ones would cost more than a small file. */
const nextBuffer = alternatingBuffers();
const rereadBuffer = new Uint8Array(CHUNK_SIZE);

/** Hears how many bytes each read brought, and may hold up the next. */
export type OnRead = (length: number) => Promise<void> | void;

export class Original {
  /** As it was when the file was opened. */
  readonly info: Deno.FileInfo;
  readonly #file: Deno.FsFile;
  readonly #onRead: OnRead;
  #isOpen = true;

  private constructor(file: Deno.FsFile, onRead: OnRead) {
    this.#file = file;
    this.#onRead = onRead;
    this.info = file.statSync();
  }

  static async open(path: string, onRead: OnRead): Promise<Original> {
    return new Original(await whenReleased(() => Deno.openSync(path)), onRead);
  }

  /** Reads no further than the file went when it was opened, so that one that grows comes to an end. */
  #readAt(offset: number, buffer: Uint8Array): Uint8Array {
    const room = buffer.subarray(0, Math.max(this.info.size - offset, 0));
    if (room.length === 0) return room;
    this.#file.seekSync(offset, Deno.SeekMode.Start);
    return room.subarray(0, this.#file.readSync(room) ?? 0);
  }

  /** The content from its start. */
  source(): Source {
    let offset = 0;
    const pull = async (): Promise<Uint8Array | null> => {
      const bytes = this.#readAt(offset, nextBuffer());
      offset += bytes.length;
      await this.#onRead(bytes.length);
      return bytes.length > 0 ? bytes : null;
    };
    return new PulledSource({ pull, neverPauses: true });
  }

  /** The bytes from `start` to `end`, or as many as there are. Each piece is valid until the next. */
  *pieces(start: number, end: number): Generator<Uint8Array> {
    for (let offset = start; offset < end;) {
      const piece = this.#readAt(offset, rereadBuffer.subarray(0, end - offset));
      if (piece.length === 0) return;
      offset += piece.length;
      yield piece;
    }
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
    const mark = ({ dev, ino, size, mtime, ctime }: Deno.FileInfo): string =>
      [dev, ino, size, mtime?.getTime(), ctime?.getTime()].join();
    return mark(Deno.statSync(path)) === mark(this.info);
  }

  /** May be called twice. */
  close(): void {
    if (this.#isOpen) this.#file.close();
    this.#isOpen = false;
  }
}
