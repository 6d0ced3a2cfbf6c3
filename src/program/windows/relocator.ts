/**
 * A pseudo-console draws as if it had an empty window to itself: it clears the screen, and then names rows by number.
 * The user's screen is not empty, and its cursor may be on any row. So the opening is left out, and since the cursor is
 * followed here, each move to a numbered row becomes a move by so many rows, which is right wherever the output began.
 */

// deno-lint-ignore-file no-control-regex

import type { TerminalSize } from "../../text/options/resolved.ts";
import { columnsOf } from "../../text/words.ts";
import { answerTo } from "../answers.ts";
import { Cursor, splitUnfinished, TOKEN } from "../cursor.ts";

const [HOME, CLEAR_SCREEN, WHO_ARE_YOU] = ["\x1b[H", "\x1b[2J", "\x1b[c"];
/** Requests for focus events and for keys in Windows' own format. The user's terminal would be left obeying them. */
const INPUT_MODE = /^\x1b\[\?(9001|1004)[hl]$/;
/** At the opening, these name the window after the program and bring it to the front. */
const WINDOW_REQUEST = /^\x1b(\]0;|\[1t$)/;
/** The title that a console gives itself is the program's path. Before 1.22 it follows the first frame's text. */
const DEFAULT_TITLE = /^\x1b\]0;.*\\.*\.(exe|com)\b/i;
/** Colours and the hiding of the cursor, which may come anywhere in a frame. */
const STYLE = /^\x1b\[([\d;:]*m|\?25[hl])$/;

/** A way in which conhost before 1.22 paints something, and what a terminal should get in its place. */
type Idiom = [painted: string, meant: string];

export class Relocator {
  readonly #cursor: Cursor;
  readonly #type: (keys: string) => void;
  readonly #isUnseen: boolean;
  #unfinished = "";
  /** Tokens that may be the start of one of `#idioms`. */
  #held: string[] = [];
  #idioms: Idiom[] = [];
  #lastText = "";
  #isOpening = true;
  #hasDroppedClear = false;
  /** From 1.22 on, conhost passes a program's escapes on, where before it painted its screen. */
  #paints = true;
  /** The program has taken the whole screen, so the rows of the two screens are the same. */
  #isAligned = false;
  #isAlternate = false;

  /** `type` types into the pseudo-console. If the output `isUnseen`, no terminal will answer its questions. */
  constructor(size: TerminalSize, type: (keys: string) => void, isUnseen = false) {
    this.#cursor = new Cursor(size);
    this.#type = type;
    this.#isUnseen = isUnseen;
  }

  push(text: string): string {
    const [finished, rest] = splitUnfinished(this.#unfinished + text);
    this.#unfinished = rest;
    return finished.replace(TOKEN, (token) => this.#take(token));
  }

  resize(size: TerminalSize): void {
    this.#cursor.size = size;
    this.#cursor.place(this.#cursor.row, this.#cursor.column);
  }

  /** What is still held at the end. */
  finish(): string {
    return this.#held.map((token) => this.#translate(token)).join("") + this.#unfinished;
  }

  #idiomsFrom(token: string): Idiom[] {
    const { row, column, size: { rows, columns } } = this.#cursor;
    // `cls` erases each row, which --plain would take for a redraw of the lines that were there.
    if (token === HOME) {
      return ["\x1b[K", `\x1b[${columns}X\x1b[${columns}C`].map((erase) => [
        HOME + Array(rows).fill(erase).join("\r\n"),
        `${CLEAR_SCREEN}\x1b[${rows}H`,
      ]);
    }
    if (token !== "\r" || row < rows - 1 || column < columns) return [];
    // A line that wraps on the bottom row is broken to scroll the screen, and its last character is painted again.
    const last = /.\p{M}*$/u.exec(this.#lastText)?.[0] ?? "";
    return [[`\r\n\x1b[${row};${columns + 1 - columnsOf(last)}H${last}`, ""]];
  }

  #take(token: string): string {
    if (this.#held.length === 0) this.#idioms = this.#paints && !this.#isOpening ? this.#idiomsFrom(token) : [];
    if (this.#idioms.length === 0) return this.#translate(token);
    this.#held.push(token);
    const seen = this.#held.filter((token) => !STYLE.test(token)).join("");
    const [painted, meant] = this.#idioms.find(([painted]) => seen.startsWith(painted)) ?? [];
    const isOpen = this.#idioms.some(([painted]) => painted.startsWith(seen));
    if (painted === undefined && isOpen && this.#held.length < 8 * this.#cursor.size.rows) return "";
    const held = this.#held.splice(0);
    if (painted === undefined) {
      return this.#translate(held[0]!) + held.slice(1).map((token) => this.#take(token)).join("");
    }
    painted.match(TOKEN)!.forEach((token) => this.#cursor.follow(token));
    this.#isAligned ||= meant!.startsWith(CLEAR_SCREEN);
    const rest = seen.slice(painted.length);
    return meant + held.filter((token) => STYLE.test(token)).join("") + (rest && this.#translate(rest));
  }

  #translate(token: string): string {
    const cursor = this.#cursor;
    if (token[0] === "\x1b" && this.#drops(token)) return "";
    const { row, column } = cursor;
    cursor.follow(token);
    if (token[0] !== "\x1b" && token !== "\r") this.#isOpening = false;
    if (token >= " ") this.#lastText = (this.#lastText + token).slice(-16);
    // To conhost a bare LF keeps the column. To the user's console, and to --plain, it does not.
    if (token === "\n" && column > 0) return this.#toColumn("\r\n");
    if (token === "\x1b[?1049h" || token === "\x1b[?1049l") this.#isAlternate = token.endsWith("h");
    if (this.#isAligned || this.#isAlternate) return token;
    // A scroll region has no relative form.
    this.#isAligned = token === CLEAR_SCREEN || token === "\x1bc" || /^\x1b\[[\d;]*r$/.test(token);
    if (!/^\x1b\[[\d;]*[Hfd]$/.test(token)) return token;
    const down = cursor.row - row;
    if (down === 0 && cursor.column === 0 && this.#isOpening) return "";
    // Only line ends scroll when the user's screen is full.
    return this.#toColumn(down > 0 ? "\r\n".repeat(down) : down < 0 ? `\x1b[${-down}A\r` : "\r");
  }

  #toColumn(toRow: string): string {
    return this.#cursor.column > 0 ? `${toRow}\x1b[${this.#cursor.column}C` : toRow;
  }

  #drops(escape: string): boolean {
    const isGreeting = this.#isOpening && this.#paints && escape === WHO_ARE_YOU;
    if (isGreeting) this.#paints = false;
    // The user's terminal would give the cursor's row on its own screen, which is not the row on the console's.
    const answer = (isGreeting || this.#isUnseen || escape.endsWith("6n")) && answerTo(escape, this.#cursor);
    if (answer) this.#type(answer);
    if (answer || INPUT_MODE.test(escape) || DEFAULT_TITLE.test(escape)) return true;
    if (!this.#isOpening) return false;
    if (escape === CLEAR_SCREEN && !this.#hasDroppedClear) return this.#hasDroppedClear = true;
    return WINDOW_REQUEST.test(escape);
  }
}
