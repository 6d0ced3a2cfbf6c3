/**
 * A regular file that stays up to date while line steps hold text, and that still ends as if nothing had been early.
 *
 * A draft is appended at once, and mostly the final text then agrees with it. If not, the lines that differ are
 * appended too, as a pipe would get them, and the final text is put aside. Only at the end, or when much has gathered,
 * does that replace what the file was given, because a follower such as `tail -f` starts again when a file shrinks.
 */

import { ConversionError } from "../text/errors.ts";
import { type Bytes, ByteStore, type Sink } from "./output.ts";
import { writeAll } from "./sinks.ts";

/** Once the file has this much after a stale line, the next draft brings a correction. Twice as much brings one anyway. */
const MOST_PENDING = 4 << 20;
/** After this many other lines, a line of a draft has long left the screen, and will not come again. */
const MOST_NEW_LINES = 1024;
const NOTHING = new Uint8Array();

/** Whether the shorter is the start of the longer. */
function agree(first: Uint8Array, second: Uint8Array): boolean {
  for (let at = Math.min(first.length, second.length); at-- > 0;) if (first[at] !== second[at]) return false;
  return true;
}

export class LiveLog implements Sink {
  readonly neverStalls = true;
  readonly #appender: Sink;
  readonly #editor: Deno.FsFile;
  readonly #lineEnd: Uint8Array;
  readonly #draft = new ByteStore();
  readonly #final = new ByteStore();
  /** How long the file is, unless somebody else has changed it. */
  #size: number;
  /** Somebody has, so nothing may be cut any more, and half a line would run into theirs. */
  #isShared = false;
  /** What the file has from drafts, and the final text has not reached. */
  #ahead: Uint8Array = NOTHING;
  /** Set while the file has a stale line. `#final` belongs at `offset`, and the other two stand in for `#ahead`. */
  #stale: { offset: number; lines: Uint8Array[]; unfinished: Uint8Array } | undefined;

  /** `editor` is the file of `appender`, opened so that it can be overwritten. `lineEnd` is LF in its encoding. */
  constructor(appender: Sink, editor: Deno.FsFile, lineEnd: Uint8Array) {
    this.#appender = appender;
    this.#editor = editor;
    this.#lineEnd = lineEnd;
    this.#size = editor.statSync().size;
  }

  async writeBom(bom: Uint8Array): Promise<void> {
    await this.#appender.writeBom!(bom);
    this.#size ||= bom.length;
  }

  async write(text: Bytes): Promise<void> {
    if (this.#ahead.length === 0 && !this.#stale) return this.#append(text);
    this.#noteOthers();
    await this.#appendNews(text);
    if (!this.#stale) return void (this.#ahead = this.#ahead.subarray(text().length));
    this.#final.put(this.#final.bytes.length, text());
    if (this.#size - this.#stale.offset > 2 * MOST_PENDING) await this.#correct(NOTHING);
  }

  async draft(bytes: Bytes): Promise<void> {
    this.#noteOthers();
    const [size, length] = [this.#size, this.#isShared ? this.#finishedLength(bytes()) : bytes().length];
    await this.#appendNews(() => bytes().subarray(0, length), true);
    // A draft with no news has only stopped short, at lines that are being redrawn.
    if (this.#size === size) return;
    this.#ahead = this.#draft.put(0, bytes().subarray(0, length));
    if (!this.#stale) return;
    this.#stale = { ...this.#stale, ...this.#split(this.#ahead) };
    if (this.#size - this.#stale.offset > MOST_PENDING) await this.#correct(this.#ahead);
  }

  async close(error?: unknown): Promise<void> {
    // After any other error the final text is not complete, and the drafts say more.
    const isFinal = error === undefined || error instanceof ConversionError;
    try {
      if (isFinal && (this.#stale || this.#ahead.length > 0)) await this.#correct(NOTHING);
    } finally {
      this.#editor.close();
      await this.#appender.close?.(error);
    }
  }

  /** Appends what the file lacks of `text`. */
  async #appendNews(text: Bytes, isDraft = false): Promise<void> {
    const { length } = this.#ahead;
    if (!this.#stale && agree(this.#ahead, text())) return this.#append(() => text().subarray(length));
    const stale = this.#stale ??= { offset: this.#size - length, ...this.#split(this.#ahead) };
    for (const [start, end] of this.#newRuns(text(), isDraft ? [...stale.lines] : stale.lines)) {
      const goesOn = agree(stale.unfinished, text().subarray(start, end));
      const known = goesOn ? stale.unfinished.length : 0;
      if (start + known >= end) return;
      stale.unfinished = NOTHING;
      if (!goesOn) await this.#append(() => this.#lineEnd);
      await this.#append(() => text().subarray(start + known, end));
    }
  }

  /** Where `text` has lines that are not among `old`. Those that it does have are taken out of `old`. */
  #newRuns(text: Uint8Array, old: Uint8Array[]): [start: number, end: number][] {
    const runs: [number, number][] = [];
    for (let start = 0, end, count = 0; start < text.length; start = end) {
      end = old.length > 0 && this.#endOfLine(text, start) || text.length;
      const index = old.findIndex((line) => line.length === end! - start && agree(line, text.subarray(start)));
      if (index >= 0) old.splice(index, 1);
      else if (runs.at(-1)?.[1] === start) runs.at(-1)![1] = end;
      else runs.push([start, end]);
      if (index < 0 && ++count > MOST_NEW_LINES) old.length = 0;
    }
    return runs;
  }

  /** Leaves the file with the final text, and then `draft`. */
  async #correct(draft: Uint8Array): Promise<void> {
    this.#noteOthers();
    const offset = this.#stale?.offset ?? this.#size - this.#ahead.length;
    const [room, { length }] = [this.#size - offset, this.#final.put(this.#final.bytes.length, draft)];
    // Line ends cover the rest, so that the log is whole and readable if tee is killed before it is cut.
    const lineEnds = new Uint8Array(Math.max(room - length, 0)).map((_, at) =>
      this.#lineEnd[at % this.#lineEnd.length]!
    );
    const wanted = this.#final.put(length, lineEnds);
    this.#final.put(0, NOTHING);
    [this.#stale, this.#ahead] = [undefined, draft];
    if (this.#isShared) return;
    this.#editor.seekSync(offset, Deno.SeekMode.Start);
    await writeAll(() => wanted.subarray(0, room), (rest) => this.#editor.writeSync(rest));
    this.#noteOthers();
    if (length < room && !this.#isShared) this.#editor.truncateSync(this.#size = offset + length);
    // Even with nothing to add, this forces the file to disk under --sync.
    await this.#appender.write(() => wanted.subarray(room));
    this.#size += wanted.length - room;
  }

  async #append(bytes: Bytes): Promise<void> {
    if (bytes().length > 0) await this.#appender.write(bytes);
    this.#size += bytes().length;
  }

  /** Looks whether somebody else has changed the file. */
  #noteOthers(): void {
    if (this.#isShared || this.#editor.statSync().size === this.#size) return;
    this.#isShared = true;
    this.#ahead = this.#ahead.subarray(0, this.#finishedLength(this.#ahead));
    if (this.#stale) this.#stale.unfinished = NOTHING;
  }

  /** Where the line that begins at `start` ends, or 0 if it is unfinished. */
  #endOfLine(text: Uint8Array, start: number): number {
    const [unit, place] = [this.#lineEnd.length, this.#lineEnd.indexOf(0x0a)];
    for (let at = start - 1; (at = text.indexOf(0x0a, at + 1)) >= 0;) {
      if (at % unit === place && agree(this.#lineEnd, text.subarray(at - place))) return at - place + unit;
    }
    return 0;
  }

  #split(text: Uint8Array): { lines: Uint8Array[]; unfinished: Uint8Array } {
    const lines = [];
    let start = 0;
    for (let end; (end = this.#endOfLine(text, start)); start = end) lines.push(text.subarray(start, end));
    return { lines, unfinished: text.subarray(start) };
  }

  #finishedLength(text: Uint8Array): number {
    return text.length - this.#split(text).unfinished.length;
  }
}
