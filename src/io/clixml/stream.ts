/**
 * Writes lines as CLIXML, the form in which one PowerShell passes objects to another. PowerShell decodes a program's
 * output in the console's code page, which garbles any other text. But if the first line is `#< CLIXML` it reads the
 * rest as XML, and there every character can be spelt in ASCII.
 *
 * PowerShell 7 takes each line for a document, and passes its strings on once that line has ended. Older versions take
 * one document only. One document on one line suits both, and many documents keep a pipe in PowerShell 7 live.
 */

import { ByteStore, type Sink } from "../output.ts";
import { isContinuation, Markup } from "./markup.ts";

const HEADER = "#< CLIXML\n";
const DOCUMENT_START = '<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">';
const DOCUMENT_END = "</Objs>\n";
/** A line with more bytes than this is sent in parts, so that memory stays flat. */
const LONGEST_HELD_LINE = 256 * 1024;

export interface ClixmlOptions {
  /** Ends the document after each batch of lines, and starts another. Only PowerShell 7 can read that. */
  isLive: boolean;
  /** A very long line had to be ended early, because another writer's line came. */
  onSplitLine(): void;
}

/** The markup that stands for a byte that is not UTF-8, or the error with which its writer ends there. */
export type StandIn = (byte: number) => string | Error;

/** A place near the end that is neither inside a character nor inside what may become a line end. */
function safeCut(text: Uint8Array): number {
  const latest = text.length - 3;
  let cut = latest;
  while (cut > latest - 3 && isContinuation(text[cut]!)) cut--;
  return cut;
}

/**
 * Gathers whole lines, so that the lines of several writers do not fall into each other. `send` may read its batch
 * until it settles. Unless that `endsLine`, the next batch goes on with the line.
 */
function inWholeLines(send: (batch: Uint8Array, endsLine: boolean) => Promise<void>): Sink {
  const store = new ByteStore();
  let held = store.bytes;
  return {
    write(bytes) {
      const text = store.put(store.put(0, held).length, bytes());
      const lineEnd = bytes().lastIndexOf(0x0a);
      const linesLength = lineEnd < 0 ? 0 : held.length + lineEnd + 1;
      const isTooLong = text.length - linesLength > LONGEST_HELD_LINE;
      const cut = isTooLong ? safeCut(text) : linesLength;
      held = text.subarray(cut);
      if (cut > 0) return send(text.subarray(0, cut), !isTooLong);
    },
    // A last line with no line end is a line like any other.
    close: () => held.length > 0 ? send(held, true) : undefined,
  };
}

/** One stream of CLIXML, to which several writers may add lines. It writes nothing unless it has had a writer. */
export class ClixmlStream {
  readonly #sink: Sink;
  readonly #options: ClixmlOptions;
  readonly #markup = new Markup();
  #hasWriter = false;
  #hasHeader = false;
  #isInDocument = false;
  /** The writer whose line has been begun and not ended. */
  #lineOwner: Sink | undefined;
  /** Settles after the last batch. Once a write has failed, it stays rejected. */
  #queue: Promise<unknown> = Promise.resolve();
  /** A write is under way or has failed, so nobody knows where the output stands. */
  #isUnsettled = false;

  constructor(sink: Sink, options: ClixmlOptions) {
    this.#sink = sink;
    this.#options = options;
  }

  /** A sink for UTF-8, each line of which becomes a string. */
  newWriter(standIn: StandIn = () => "_xFFFD_"): Sink {
    this.#hasWriter = true;
    let refusal: Error | undefined;
    const writer: Sink = inWholeLines(async (batch, endsLine) => {
      await (this.#queue = this.#queue.then(async () => {
        refusal ??= await this.#writeBatch(writer, batch, endsLine, standIn);
      }));
      if (refusal) throw refusal;
    });
    writer.readerGone = this.#sink.readerGone?.bind(this.#sink);
    return writer;
  }

  /** Ends the document, after all that has been sent. A failure that a writer has heard of is not told again. */
  close(): Promise<void> {
    return this.#queue.then(() => this.#write(this.takeEnding()), () => {});
  }

  /** What the output lacks to be whole, for a caller that cannot wait for `close`. It then counts as written. */
  takeEnding(): Uint8Array {
    if (!this.#hasWriter || this.#isUnsettled) return new Uint8Array();
    if (!this.#hasHeader) this.#startDocument();
    this.#endLine();
    this.#endDocument();
    return this.#markup.take();
  }

  /** Returns the error of `standIn`, if it gave one. */
  async #writeBatch(writer: Sink, batch: Uint8Array, endsLine: boolean, standIn: StandIn): Promise<Error | undefined> {
    const markup = this.#markup;
    this.#startDocument();
    this.#startLine(writer);
    let refusal: Error | undefined;
    for (let at = 0; !refusal && (at = markup.addText(batch, at)) < batch.length;) {
      if (markup.isFull) {
        await this.#write(markup.take());
      } else {
        const replacement = standIn(batch[at++]!);
        if (replacement instanceof Error) refusal = replacement;
        else markup.addAscii(replacement);
      }
    }
    if (endsLine || refusal) this.#endLine();
    if (this.#options.isLive && !this.#lineOwner) this.#endDocument();
    await this.#write(markup.take());
    return refusal;
  }

  #startDocument(): void {
    this.#markup.addAscii((this.#hasHeader ? "" : HEADER) + (this.#isInDocument ? "" : DOCUMENT_START));
    this.#hasHeader = this.#isInDocument = true;
  }

  #startLine(writer: Sink): void {
    if (this.#lineOwner === writer) return;
    if (this.#lineOwner) this.#options.onSplitLine();
    this.#endLine();
    this.#markup.addAscii("<S>");
    this.#lineOwner = writer;
  }

  #endLine(): void {
    if (this.#lineOwner) this.#markup.addAscii("</S>");
    this.#lineOwner = undefined;
  }

  #endDocument(): void {
    if (this.#isInDocument) this.#markup.addAscii(DOCUMENT_END);
    this.#isInDocument = false;
  }

  async #write(piece: Uint8Array): Promise<void> {
    if (piece.length === 0) return;
    this.#isUnsettled = true;
    await this.#sink.write(() => piece);
    this.#isUnsettled = false;
  }
}
