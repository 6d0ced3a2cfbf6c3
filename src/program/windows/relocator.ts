/**
 * A pseudo-console draws as if it had an empty window to itself: it clears the screen, and then names rows by number.
 * The user's screen is not empty, and its cursor may be on any row. So the opening is left out, and since the cursor is
 * followed here, each move to a numbered row becomes a move by so many rows, which is right wherever the output began.
 */

// deno-lint-ignore-file no-control-regex

import type { TerminalSize } from "../../text/steps.ts";

/** A control sequence, a string such as a title, any other escape, one control character, or a run of text. */
const TOKEN =
  /\x1b\[[0-?]*[ -/]*[@-~]|\x1b[\]PX^_][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b[ -/]*[0-~]|[\0-\x1f]|[^\0-\x1f]+/g;
const UNFINISHED = /\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07\x1b\n]*\x1b?|[ -/]*)$/;
/** An escape that is still open after this many characters is passed on as it is. */
const LONGEST_ESCAPE = 4096;

const CLEAR_SCREEN = "\x1b[2J";
const WHO_ARE_YOU = "\x1b[c";
/** Requests for focus events and for keys in Windows' own format. The user's terminal would be left obeying them. */
const INPUT_MODE = /^\x1b\[\?(9001|1004)[hl]$/;
/** At the opening, these name the window after the program and bring it to the front. */
const WINDOW_REQUEST = /^\x1b(\]0;|\[1t$)/;

const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;
const TAB_COLUMNS = 8;

/** Rows and columns count from 0. */
interface Position {
  row: number;
  column: number;
}

export class Relocator {
  size: TerminalSize;
  readonly #answer: (keys: string) => void;
  #unfinished = "";
  /** Its column equals the width when the next character will wrap. */
  #cursor: Position = { row: 0, column: 0 };
  #saved: Position = { row: 0, column: 0 };
  #isOpening = true;
  #hasDroppedClear = false;
  /** The program has taken the whole screen, so the rows of the two screens are the same. */
  #isAligned = false;
  /** The state of the main screen while the alternate one is shown. */
  #main: { cursor: Position; isAligned: boolean } | undefined;

  /** `answer` types into the pseudo-console. */
  constructor(size: TerminalSize, answer: (keys: string) => void) {
    this.size = size;
    this.#answer = answer;
  }

  push(text: string): string {
    const all = this.#unfinished + text;
    this.#unfinished = UNFINISHED.exec(all.slice(-LONGEST_ESCAPE))?.[0] ?? "";
    return all.slice(0, all.length - this.#unfinished.length).replace(TOKEN, (token) => this.#translate(token));
  }

  resize(size: TerminalSize): void {
    this.size = size;
    this.#place(this.#cursor.row, this.#cursor.column);
  }

  /** What is still held at the end. */
  finish(): string {
    const rest = this.#unfinished;
    this.#unfinished = "";
    return rest;
  }

  #translate(token: string): string {
    if (token[0] !== "\x1b") return this.#text(token);
    if (INPUT_MODE.test(token) || (this.#isOpening && this.#dropsFromOpening(token))) return "";
    const [, parameters, command] = /^\x1b\[([\d;]*)([A-Hdfrsu`])$/.exec(token) ?? [];
    if (command) return this.#move(token, command, parameters!.split(";").map(Number));
    this.#follow(token);
    return token;
  }

  #dropsFromOpening(token: string): boolean {
    // Since version 1.22 the console waits for an answer, and there may be no terminal to give one.
    if (token === WHO_ARE_YOU) this.#answer("\x1b[?1;0c");
    else if (token === CLEAR_SCREEN && !this.#hasDroppedClear) this.#hasDroppedClear = true;
    else return WINDOW_REQUEST.test(token);
    return true;
  }

  #text(token: string): string {
    const cursor = this.#cursor;
    if (token !== "\r") this.#isOpening = false;
    // A Windows console, and --plain, would take a bare LF back to the first column.
    if (token === "\n" && cursor.column > 0 && !this.#isAligned) return this.#moveTo(cursor.row + 1, cursor.column);
    if (token === "\n") this.#place(cursor.row + 1, cursor.column);
    else if (token === "\r") cursor.column = 0;
    else if (token === "\b") this.#place(cursor.row, Math.min(cursor.column, this.size.columns - 1) - 1);
    else if (token === "\t") this.#place(cursor.row, cursor.column + TAB_COLUMNS - cursor.column % TAB_COLUMNS);
    else if (token >= " ") { for (const character of token) this.#print(character); }
    return token;
  }

  #print(character: string): void {
    const width = character <= "~" ? 1 : NO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
    if (this.#cursor.column + width > this.size.columns) this.#place(this.#cursor.row + 1, 0);
    this.#cursor.column += width;
  }

  #move(token: string, command: string, [first, second]: number[]): string {
    const { row, column } = this.#cursor;
    const count = first || 1;
    if ("Hfd".includes(command)) {
      const moves = this.#moveTo(Math.min(count, this.size.rows) - 1, command === "d" ? column : (second || 1) - 1);
      return this.#isAligned ? token : moves;
    }
    if (command === "A" || command === "F") this.#place(row - count, command === "A" ? column : 0);
    else if (command === "B" || command === "E") this.#place(row + count, command === "B" ? column : 0);
    else if (command === "C" || command === "D") this.#place(row, column + (command === "C" ? count : -count));
    else if (command === "G" || command === "`") this.#place(row, count - 1);
    // A scroll region has no relative form.
    else if (command === "r") this.#isAligned = true;
    else this.#follow(command === "s" ? "\x1b7" : "\x1b8");
    return token;
  }

  /** Follows the escapes that pass unchanged. */
  #follow(token: string): void {
    if (token === CLEAR_SCREEN || token === "\x1bc") this.#isAligned = true;
    else if (token === "\x1b7") this.#saved = { ...this.#cursor };
    else if (token === "\x1b8") this.#cursor = { ...this.#saved };
    else if (token === "\x1bM") this.#place(this.#cursor.row - 1, this.#cursor.column);
    else if (token === "\x1b[?1049h") {
      this.#main ??= { cursor: { ...this.#cursor }, isAligned: this.#isAligned };
      this.#isAligned = true;
    } else if (token === "\x1b[?1049l" && this.#main) {
      [this.#cursor, this.#isAligned, this.#main] = [this.#main.cursor, this.#main.isAligned, undefined];
    }
  }

  #place(row: number, column: number): void {
    this.#cursor.row = Math.max(0, Math.min(row, this.size.rows - 1));
    this.#cursor.column = Math.max(0, Math.min(column, this.size.columns - 1));
  }

  /** Moves down by line ends, because only those scroll when the user's screen is full. */
  #moveTo(row: number, column: number): string {
    const down = row - this.#cursor.row;
    const isThere = down === 0 && column === 0 && this.#isOpening;
    this.#place(row, column);
    if (isThere) return "";
    const vertical = down > 0 ? "\r\n".repeat(down) : down < 0 ? `\x1b[${-down}A\r` : "\r";
    return this.#cursor.column > 0 ? `${vertical}\x1b[${this.#cursor.column}C` : vertical;
  }
}
