/**
 * Writes lines as CLIXML, the form in which one PowerShell passes objects to another. PowerShell decodes a program's
 * output in the console's code page, which garbles any other text. But if the first line is `#< CLIXML` it reads the
 * rest as XML, and there every character can be spelt in ASCII.
 *
 * PowerShell 7 takes each line for a document, and passes its strings on once that line has ended. Older versions take
 * one document only. One document on one line suits both, and many documents keep a pipe in PowerShell 7 live.
 */

import type { Bytes, Sink } from "./output.ts";

const HEADER = "#< CLIXML\n";
const DOCUMENT_START = '<Objs Version="1.1.0.1" xmlns="http://schemas.microsoft.com/powershell/2004/04">';
const DOCUMENT_END = "</Objs>\n";

/** A line end, or a UTF-16 unit that is not printable ASCII or is special to XML or to the escapes themselves. */
const NEEDS_MARKUP = /[^ -~]|[<>&_]/g;
/** CR CR LF is what Windows makes of a CRLF that is written in text mode. */
const CARRIAGE_RETURNS_OF_LINE_END = /\r\r?(?=\n)/g;

/** A line is held until it ends, so that no other writer's line falls into it, unless it has more units than this. */
const LONGEST_HELD_LINE = 256 * 1024;
/** Markup is up to seven times as long as its text, so it is made for this many UTF-16 units at a time. */
const UNITS_PER_WRITE = 8 * 1024;

const markupByUnit = new Map<string, string>([["\n", "</S><S>"]]);

function markupOf(unit: string): string {
  let markup = markupByUnit.get(unit);
  if (!markup) markupByUnit.set(unit, markup = `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`);
  return markup;
}

export interface ClixmlOptions {
  /** Ends the document after each batch of lines, and starts another. Only PowerShell 7 can read that. */
  isLive: boolean;
  /** A very long line had to be ended early, because another writer's line came. */
  onSplitLine(): void;
}

/** One stream of CLIXML, to which several writers may add lines. It writes nothing unless it has had a writer. */
export class ClixmlStream {
  readonly #sink: Sink;
  readonly #options: ClixmlOptions;
  #hasWriter = false;
  #hasHeader = false;
  #isInDocument = false;
  /** The writer whose line has been begun and not ended. */
  #lineOwner: Sink | undefined;
  /** Settles after the last batch. Once a write has failed, it stays rejected. */
  #queue: Promise<void> = Promise.resolve();
  /** A write is under way or has failed, so nobody knows where the output stands. */
  #isUnsettled = false;

  constructor(sink: Sink, options: ClixmlOptions) {
    this.#sink = sink;
    this.#options = options;
  }

  /** A writer, which takes UTF-8. Other bytes become U+FFFD, and `onBinary` hears of the first. It may throw. */
  newWriter(onBinary: () => void = () => {}): Sink {
    this.#hasWriter = true;
    const writer: Sink = new LineBatcher(
      (batch) => this.#queue = this.#queue.then(() => this.#writeBatch(writer, batch)),
      onBinary,
    );
    writer.readerGone = this.#sink.readerGone?.bind(this.#sink);
    return writer;
  }

  /** Ends the document, after all that has been sent. A failure that a writer has heard of is not told again. */
  close(): Promise<void> {
    return this.#queue.then(() => this.#write(this.takeEnding()), () => {});
  }

  /** What the output lacks to be whole, for a caller that cannot wait for `close`. It then counts as written. */
  takeEnding(): string {
    if (!this.#hasWriter || this.#isUnsettled) return "";
    return (this.#hasHeader ? "" : this.#startDocument()) + this.#endLine() + this.#endDocument();
  }

  async #writeBatch(writer: Sink, batch: string): Promise<void> {
    let opening = this.#startDocument();
    if (this.#lineOwner !== writer) {
      if (this.#lineOwner) this.#options.onSplitLine();
      opening += `${this.#endLine()}<S>`;
      this.#lineOwner = writer;
    }
    const endsLine = batch.endsWith("\n");
    let text = endsLine ? batch.slice(0, -1) : batch;
    for (; text.length > UNITS_PER_WRITE; text = text.slice(UNITS_PER_WRITE), opening = "") {
      await this.#write(opening + text.slice(0, UNITS_PER_WRITE).replace(NEEDS_MARKUP, markupOf));
    }
    const closing = endsLine ? this.#endLine() + (this.#options.isLive ? this.#endDocument() : "") : "";
    await this.#write(opening + text.replace(NEEDS_MARKUP, markupOf) + closing);
  }

  #startDocument(): string {
    const markup = (this.#hasHeader ? "" : HEADER) + (this.#isInDocument ? "" : DOCUMENT_START);
    this.#hasHeader = this.#isInDocument = true;
    return markup;
  }

  #endLine(): string {
    const markup = this.#lineOwner ? "</S>" : "";
    this.#lineOwner = undefined;
    return markup;
  }

  #endDocument(): string {
    const markup = this.#isInDocument ? DOCUMENT_END : "";
    this.#isInDocument = false;
    return markup;
  }

  async #write(markup: string): Promise<void> {
    if (markup === "") return;
    const bytes = new TextEncoder().encode(markup);
    this.#isUnsettled = true;
    await this.#sink.write(() => bytes);
    this.#isUnsettled = false;
  }
}

/** Turns UTF-8 into batches of whole lines, each ended by LF alone. Only a very long line is sent in parts. */
class LineBatcher implements Sink {
  readonly #send: (batch: string) => Promise<void>;
  readonly #onBinary: () => void;
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  /** Tells bytes that are not UTF-8 from a U+FFFD that was in the text. */
  #checker: TextDecoder | undefined = new TextDecoder("utf-8", { fatal: true });
  #held = "";

  constructor(send: (batch: string) => Promise<void>, onBinary: () => void) {
    this.#send = send;
    this.#onBinary = onBinary;
  }

  write(bytes: Bytes): Promise<void> | undefined {
    const added = this.#decode(bytes());
    const text = this.#held + added;
    const lineEnd = added.lastIndexOf("\n");
    let length = lineEnd < 0 ? 0 : this.#held.length + lineEnd + 1;
    // The last two units of a long line stay behind, because they may be the start of its line end.
    if (text.length - length > LONGEST_HELD_LINE) length = text.length - 2;
    this.#held = text.slice(length);
    if (length > 0) return this.#send(text.slice(0, length).replace(CARRIAGE_RETURNS_OF_LINE_END, ""));
  }

  /** A last line with no line end is a string like any other. */
  close(): Promise<void> | undefined {
    const last = this.#held + this.#decode();
    this.#held = "";
    if (last !== "") return this.#send(`${last}\n`);
  }

  /** Without `bytes`, the input has ended. */
  #decode(bytes?: Uint8Array): string {
    const options = { stream: bytes !== undefined };
    try {
      this.#checker?.decode(bytes, options);
    } catch {
      this.#checker = undefined;
      this.#onBinary();
    }
    return this.#decoder.decode(bytes, options);
  }
}
