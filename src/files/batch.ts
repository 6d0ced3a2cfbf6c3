/** Goes through the files, and under --in-place replaces those that change. */

import { delay } from "../host/system.ts";
import { whenReleased } from "../io/files.ts";
import { isCodePage } from "../text/encodings/names.ts";
import { counted } from "../text/words.ts";
import type { Entry } from "./listing.ts";
import { Original } from "./original.ts";
import { Replacement } from "./replacement.ts";
import type { Settings } from "./settings.ts";
import { isInDoubt, quickSurvey, survey } from "./survey.ts";
import { failure, judge, type Verdict } from "./verdict.ts";

/** Signals are heard only when the event loop turns, so the work stops this often to let it. */
const TURN_MS = 50;
/** A disk takes hardly longer to sync this many small files together than to sync one. */
const SYNCED_TOGETHER = 64;
/** Syncs that take longer than this in all are waiting for a disk, so the rest are left to other threads. */
const QUICK_SYNCS_MS = 0.3;

export interface Listener {
  verdict(entry: Entry, verdict: Verdict): Promise<void> | void;
  /** Hears the size of the files that are finished, with a share of the present one. */
  progress(done: number): void;
}

/** A file that has been judged, and may be waiting for its new content to reach the disk. */
interface Judged {
  entry: Entry;
  verdict: Verdict;
  original?: Original;
  replacement?: Replacement;
}

export class Batch {
  /** The files whose verdicts have not been told yet. */
  readonly #judged: Judged[] = [];
  /** The files that are judged last, because their encoding is in doubt. */
  readonly #doubtful: Entry[] = [];
  /** The verdicts of a check that wait for a doubtful file before them. */
  readonly #held = new Map<Entry, Verdict>();
  /** For each code page, how many files are surely in it. */
  readonly #neighbours = new Map<number, number>();
  /** For the progress line, in bytes. */
  #done = 0;
  /** What `#done` will be after the present file. Some files are read more often than foreseen. */
  #doneAfter = 0;
  #nextTurn = performance.now() + TURN_MS;

  constructor(private readonly settings: Settings, private readonly listener: Listener) {}

  /** What goes wrong with one file is that file's verdict. */
  async run(entries: Entry[]): Promise<void> {
    for (const entry of entries) await this.#take(entry, entries.length > 1);
    await this.#finish();
    for (const entry of this.#doubtful) await this.#take(entry, false);
    await this.#finish();
    for (const entry of entries) if (this.#held.has(entry)) await this.listener.verdict(entry, this.#held.get(entry)!);
  }

  async #take(entry: Entry, mayPutOff: boolean): Promise<void> {
    const judged = entry.verdict ? { entry, verdict: entry.verdict } : await this.#judge(entry, mayPutOff);
    if (!judged) return;
    this.#judged.push(judged);
    const { original } = judged;
    // A large file stays open, and replacing one hard link changes the ctime of the others. Neither can wait.
    const mayWait = !original || (original.content && (original.info.nlink ?? 1) === 1);
    if (!mayWait || !this.#judged[0]!.replacement || this.#judged.length === SYNCED_TOGETHER) await this.#finish();
  }

  #onRead(length: number): Promise<void> | undefined {
    // A file is read to survey it and to convert it, and with --from once more.
    const readings = this.settings.decoding.page === undefined ? 2 : 3;
    this.#done = Math.min(this.#done + length / readings, this.#doneAfter);
    if (performance.now() < this.#nextTurn) return;
    this.listener.progress(this.#done);
    this.#nextTurn = performance.now() + TURN_MS;
    return delay(0);
  }

  /** Undefined if the file is put off until the others have shown which code pages are about. */
  async #judge(entry: Entry, mayPutOff: boolean): Promise<Judged | undefined> {
    let original: Original | undefined, replacement: Replacement | undefined;
    try {
      original = await whenReleased(() => new Original(entry.path, (length) => this.#onRead(length)));
      [this.#done, this.#doneAfter] = [this.#doneAfter, this.#doneAfter + original.info.size];
      const found = quickSurvey(original, this.settings) ??
        await survey(original, this.settings, mayPutOff ? undefined : this.#neighbours);
      await this.#onRead(0);
      if (mayPutOff && isInDoubt(found)) {
        this.#doubtful.push(entry);
        this.#doneAfter -= original.info.size;
        return void original.close();
      }
      const page = mayPutOff && !found.isBinary && found.pages.find(isCodePage);
      if (page) this.#neighbours.set(page, (this.#neighbours.get(page) ?? 0) + 1);
      if (!this.settings.inPlace) return { entry, original, verdict: await judge(found, this.settings) };
      replacement = new Replacement(original, this.settings);
      const verdict = await judge(found, this.settings, (bytes) => replacement!.write(bytes));
      if (verdict.kind !== "changed") {
        replacement.clearUp();
        return { entry, original, verdict };
      }
      const links = (original.info.nlink ?? 1) - 1;
      if (links > 0) verdict.warnings.push(`the old content stays under its ${counted(links, "other hard link")}`);
      replacement.end();
      return { entry, original, verdict, replacement };
    } catch (error) {
      replacement?.clearUp();
      return { entry, original, verdict: failure(error) };
    }
  }

  /** Syncs and commits the replacements that wait, and tells the verdicts. */
  async #finish(): Promise<void> {
    const judged = this.#judged.splice(0);
    const patience = performance.now() + QUICK_SYNCS_MS;
    const unsynced = await Promise.all(
      judged.map(({ original, replacement }) =>
        replacement?.sync(!original!.content || performance.now() > patience).catch(failure)
      ),
    );
    for (const [index, { entry, verdict, original, replacement }] of judged.entries()) {
      const outcome = unsynced[index] ?? (replacement && await replacement.commit().catch(failure));
      replacement?.clearUp();
      original?.close();
      // A check keeps the order of the names. A change is told at once, since a signal may end the run.
      if (this.#doubtful.length > 0 && !this.settings.inPlace) this.#held.set(entry, verdict);
      else await this.listener.verdict(entry, outcome ?? verdict);
    }
  }
}
