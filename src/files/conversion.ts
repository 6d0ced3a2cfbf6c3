/** The second reading of a file, which converts it and compares the result with what is there. */

import { copy, destinationFor } from "../io/copy.ts";
import { type Bytes, Output, type Sink } from "../io/output.ts";
import * as core from "../text/core.ts";
import type { Notice } from "../text/notice.ts";
import type { Decoding, TextForm } from "../text/resolve.ts";
import type { Original } from "./original.ts";
import { TextWatch } from "./text_watch.ts";

/** Takes the whole new content, piece by piece. It is never called for a file that stays the same. */
export type WriteNew = (bytes: Uint8Array) => void;

/** Passes nothing on while the result equals the original. From the first difference, it passes on all of it. */
class Comparison implements Sink {
  readonly #original: Original;
  readonly #writeNew: WriteNew | undefined;
  size = 0;
  isDifferent = false;

  constructor(original: Original, writeNew: WriteNew | undefined) {
    this.#original = original;
    this.#writeNew = writeNew;
  }

  write(bytes: Bytes): void {
    if (!this.isDifferent && !this.#original.holdsAt(this.size, bytes())) this.#diverge();
    if (this.isDifferent) this.#writeNew?.(bytes());
    this.size += bytes().length;
  }

  close(error?: unknown): void {
    if (error === undefined && !this.isDifferent && this.size !== this.#original.info.size) this.#diverge();
  }

  #diverge(): void {
    this.isDifferent = true;
    if (this.#writeNew) { for (const piece of this.#original.pieces(0, this.size)) this.#writeNew(piece); }
  }
}

export interface Conversion {
  isDifferent: boolean;
  /** Of the result, in bytes. */
  size: number;
  notices: Notice[];
  watch: TextWatch;
  /** What ended it early: a fault under strict errors, or a failure to read or write. */
  failure?: unknown;
}

export async function convert(
  original: Original,
  decoding: Decoding,
  form: TextForm,
  writeNew?: WriteNew,
): Promise<Conversion> {
  const [comparison, watch] = [new Comparison(original, writeNew), new TextWatch()];
  const notices: Notice[] = [];
  let failure: unknown;
  await copy([original.source()], [
    destinationFor(new Output("result", comparison), [0], form, core),
    destinationFor(new Output("text", watch), [0], { bom: false, steps: {} }, core),
  ], {
    text: { core, decoding, notify: (notice) => notices.push(notice) },
    onFailure: (_, error) => failure ??= error,
    onReadError: (error) => failure ??= error,
  });
  return { isDifferent: comparison.isDifferent, size: comparison.size, notices, watch, failure };
}
