/* tslint:disable */
/* eslint-disable */

/**
 * What is known of an input before its first byte.
 */
export class Hints {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Says that `count` other files of the same run are in `page`.
     */
    add_neighbours(page: number, count: number): void;
    /**
     * With the language and the pages of the locale.
     */
    constructor(language: string, pages: Uint16Array, is_saved: boolean, declared: number | null | undefined, only_page: number | null | undefined, is_skimmed: boolean);
}

/**
 * Follows one reader, and reports on its input.
 */
export class Inspector {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * With nothing seen.
     */
    constructor();
    /**
     * Takes the result of the reader's last read.
     */
    push(reader: Reader): void;
    /**
     * Ends the inspection, and gives the findings as JSON.
     */
    report(reader: Reader): string;
}

/**
 * The steps of a writer that is yet to be made.
 */
export class LineSteps {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * Adds a step by its name in the library.
     */
    add(name: string, value: string): void;
    /**
     * Adds a step that keeps the lines that pass `test`. The rest is as for [`Clues::new`].
     */
    add_filter(test: { judge(lines: Uint8Array, verdicts: Uint8Array, mayGrow: boolean): void }, clues: Uint8Array, keeps_others: boolean, are_proof: boolean): void;
    /**
     * Says that the result goes to a file that can be corrected.
     */
    for_file(): void;
    /**
     * Elapsed time counts from `start`.
     */
    constructor(start: number);
    /**
     * Says that a terminal of this size shows the result.
     */
    shown_on(rows: number, columns: number): void;
    /**
     * Gives the size of the terminal that the program wrote to.
     */
    written_for(rows: number, columns: number): void;
}

export class Reader {
    free(): void;
    [Symbol.dispose](): void;
    end(is_cut: boolean): void;
    findings(): string;
    has_guessed(): boolean;
    has_stopped(): boolean;
    is_binary(): boolean;
    is_holding(): boolean;
    constructor(from: number | null | undefined, hints: Hints, saved: { peek?(offset: number, into: Uint8Array): number } | null | undefined, repair: boolean, errors: string);
    pause(): void;
    read(len: number, time: number): void;
    room(size: number): number;
}

/**
 * A [`writer::Writer`], with the address of its last part.
 */
export class Writer {
    free(): void;
    [Symbol.dispose](): void;
    /**
     * As `next_part`, for what would follow if the lines that rested at the last pause stayed as they are.
     */
    draft(): number;
    /**
     * What there is to tell the user, as JSON.
     */
    findings(): string;
    /**
     * Lets out all that the steps hold.
     */
    finish(): void;
    /**
     * Whether a strict writer has met a character that it cannot encode.
     */
    has_stopped(): boolean;
    /**
     * Whether a pause in the input might let more text out.
     */
    is_holding(): boolean;
    /**
     * `source_count` is the number of readers whose text it will get.
     */
    constructor(page: number, errors: string, steps: LineSteps, source_count: number);
    /**
     * The length of the next part, or 0.
     */
    next_part(reader: Reader): number;
    /**
     * Where the last part starts.
     */
    part_address(): number;
    /**
     * Says that tee has waited this many milliseconds for input since the last pause.
     */
    pause(waited: number): void;
    /**
     * Takes the text of the reader's last read. `utc_offset` is local time minus UTC, in minutes.
     */
    push(reader: Reader, source: number, utc_offset: number): void;
    /**
     * Says that the program's terminal has this size from the next text on.
     */
    resize(rows: number, columns: number): void;
}

export function file_ending(head: Uint8Array, tail: Uint8Array, hints: Hints): string;

/**
 * The counts of LF, CRLF, CR CR LF and CR, and 1 for ASCII. Empty if the file needs a reader.
 */
export function glance(bytes: Uint8Array): Uint32Array;

/**
 * Whether `name` suits the timestamp step.
 */
export function is_time_format(name: string): boolean;

/**
 * The module's memory, which input is read into and output is written from.
 */
export function memory_of_module(): any;

/**
 * What the reader's repair has found and done so far, as JSON.
 */
export function repair_summary(reader: Reader): string;
