/**
 * A regular file that stays up to date while line steps hold text, and that still ends as if nothing had been early.
 *
 * A draft is appended at once, and mostly the final text then agrees with it. If not, the lines that differ are
 * appended too, as a pipe would get them, and the final text is put aside. Only at the end, or when much has gathered,
 * does that replace what the file was given, because a follower such as `tail -f` starts again when a file shrinks.
 *
 * Bytes are held as strings of one character each, which are easy to compare.
 */

import { ConversionError } from "../text/errors.ts";
import type { Bytes, Sink } from "./output.ts";
import { writeAll } from "./sinks.ts";

/** With this much final text put aside, the next draft brings a correction. Twice as much brings one anyway. */
const MOST_PENDING = 4 << 20;

function asString(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  }
  return text;
}

function asBytes(text: string): Bytes {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return () => bytes;
}

export class LiveLog implements Sink {
  readonly neverStalls = true;
  readonly #appender: Sink;
  readonly #editor: Deno.FsFile;
  readonly #lineEnd: string;
  /** How long the file is, unless somebody else has changed it. */
  #size: number;
  /** Somebody has, so nothing may be cut any more, and half a line would run into theirs. */
  #isShared = false;
  /** The lines that the file has from drafts, and the unfinished one with which it ends. */
  #ahead = "";
  #unfinished = "";
  /** Set while the file has a stale line: the final text that belongs at this offset. */
  #pending: { offset: number; text: string } | undefined;

  /** `editor` is the file of `appender`, opened so that it can be overwritten. `lineEnd` is LF in its encoding. */
  constructor(appender: Sink, editor: Deno.FsFile, lineEnd: Uint8Array) {
    this.#appender = appender;
    this.#editor = editor;
    this.#lineEnd = asString(lineEnd);
    this.#size = editor.statSync().size;
  }

  async writeBom(bom: Uint8Array): Promise<void> {
    await this.#appender.writeBom!(bom);
    this.#size ||= bom.length;
  }

  async write(bytes: Bytes): Promise<void> {
    if (!this.#ahead && !this.#unfinished && !this.#pending) return this.#append(bytes);
    const text = asString(bytes());
    this.#noteOthers();
    this.#ahead = await this.#appendNews(text);
    if (this.#pending && (this.#pending.text += text).length > 2 * MOST_PENDING) await this.#correct("");
  }

  async draft(bytes: Bytes): Promise<void> {
    const text = asString(bytes());
    const [finished, unfinished] = this.#splitLast(text);
    const size = this.#noteOthers();
    await this.#appendNews(this.#isShared ? finished : text, true);
    // A draft with no news has only stopped short, at lines that are being redrawn.
    if (this.#size > size) [this.#ahead, this.#unfinished] = [finished, this.#isShared ? "" : unfinished];
    if (this.#pending && this.#pending.text.length > MOST_PENDING) await this.#correct(finished);
  }

  async close(error?: unknown): Promise<void> {
    // After any other error the final text is not complete, and the drafts say more.
    const isFinal = error === undefined || error instanceof ConversionError;
    try {
      if (isFinal && (this.#pending || this.#ahead || this.#unfinished)) await this.#correct("");
    } finally {
      this.#editor.close();
      await this.#appender.close?.(error);
    }
  }

  /** Appends what the file lacks of `text`. Returns the lines of earlier drafts that `text` did not reach. */
  async #appendNews(text: string, isDraft = false): Promise<string> {
    const drafted = this.#ahead + this.#unfinished;
    if (!this.#pending && (drafted.startsWith(text) || text.startsWith(drafted))) {
      await this.#append(asBytes(text.slice(drafted.length)));
      const [finished, unfinished] = this.#splitLast(drafted.slice(text.length));
      if (!isDraft) this.#unfinished = unfinished;
      return finished;
    }
    this.#pending ??= { offset: this.#size - drafted.length, text: "" };
    const old = this.#lines(this.#ahead);
    let news = this.#lines(text).filter((line) => {
      const index = old.indexOf(line);
      return index < 0 || !old.splice(index, 1);
    }).join("");
    if (news && !this.#unfinished.startsWith(news)) {
      news = news.startsWith(this.#unfinished) ? news.slice(this.#unfinished.length) : this.#lineEnd + news;
      this.#unfinished = "";
      await this.#append(asBytes(news));
    }
    return old.join("");
  }

  /** Leaves the file with the final text, and then the lines of `draft`. */
  async #correct(draft: string): Promise<void> {
    const size = this.#noteOthers();
    const { offset, text } = this.#pending ?? { offset: size - this.#ahead.length - this.#unfinished.length, text: "" };
    [this.#pending, this.#ahead, this.#unfinished] = [undefined, draft, ""];
    if (this.#isShared) return;
    const [wanted, room] = [text + draft, size - offset];
    // Line ends cover the rest, so that the log is whole and readable if tee is killed before it is cut.
    this.#editor.seekSync(offset, Deno.SeekMode.Start);
    await writeAll(asBytes(wanted.slice(0, room).padEnd(room, this.#lineEnd)), (rest) => this.#editor.writeSync(rest));
    this.#noteOthers();
    if (wanted.length < room && !this.#isShared) this.#editor.truncateSync(this.#size = offset + wanted.length);
    // Even with nothing to add, this forces the file to disk under --sync.
    await this.#append(asBytes(wanted.slice(room)));
  }

  async #append(bytes: Bytes): Promise<void> {
    await this.#appender.write(bytes);
    this.#size += bytes().length;
  }

  /** Looks whether somebody else has changed the file. Returns the size that it has otherwise. */
  #noteOthers(): number {
    if (!this.#isShared && this.#editor.statSync().size !== this.#size) [this.#isShared, this.#unfinished] = [true, ""];
    return this.#size;
  }

  #lines(text: string): string[] {
    const [lines, unit] = [[] as string[], this.#lineEnd.length];
    let start = 0;
    for (let at = -1; (at = text.indexOf(this.#lineEnd, at + 1)) >= 0;) {
      if (at % unit === 0) lines.push(text.slice(start, start = at + unit));
    }
    return [...lines, text.slice(start)];
  }

  /** The finished lines of `text`, and the rest. */
  #splitLast(text: string): [string, string] {
    const last = this.#lines(text).pop()!;
    return [text.slice(0, text.length - last.length), last];
  }
}
