/** Follows a terminal's cursor through what is written to it. */

// deno-lint-ignore-file no-control-regex

import type { TerminalSize } from "../text/options/resolved.ts";
import { columnsOf } from "../text/words.ts";

/** A control sequence, a string such as a title, any other escape, one control character, or a run of text. */
export const TOKEN =
  /\x1b\[[0-?]*[ -/]*[@-~]|\x1b[\]PX^_][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b[ -/]*[0-~]|[\0-\x1f]|[^\0-\x1f]+/g;
const UNFINISHED = /\x1b(?:\[[0-?]*[ -/]*|[\]PX^_][^\x07\x1b\n]*\x1b?|[ -/]*)$/;
/** An escape that is still open after this many characters is taken for text. */
const LONGEST_ESCAPE = 4096;

/** Splits off an escape that the next read will finish. */
export function splitUnfinished(text: string): [finished: string, rest: string] {
  const rest = UNFINISHED.exec(text.slice(-LONGEST_ESCAPE))?.[0] ?? "";
  return [text.slice(0, text.length - rest.length), rest];
}

const TAB_COLUMNS = 8;

/** Rows and columns count from 0. */
export class Cursor {
  size: TerminalSize;
  row = 0;
  /** It equals the width when the next character will wrap. */
  column = 0;
  #saved: [row: number, column: number] = [0, 0];

  constructor(size: TerminalSize) {
    this.size = size;
  }

  /** Takes one match of `TOKEN`. */
  follow(token: string): void {
    const { row, column } = this;
    const [, parameters, command] = /^\x1b\[([\d;]*)([A-Hdf`])$/.exec(token) ?? [];
    if (command) this.#move(command, parameters!.split(";").map(Number));
    else if (token >= " ") { for (const character of token) this.#print(columnsOf(character)); }
    else if (token === "\r") this.column = 0;
    else if (token === "\n" || token === "\x1bM") this.place(row + (token === "\n" ? 1 : -1), column);
    else if (token === "\b") this.place(row, Math.min(column, this.size.columns - 1) - 1);
    else if (token === "\t") this.place(row, column + TAB_COLUMNS - column % TAB_COLUMNS);
    else if (["\x1b7", "\x1b[s", "\x1b[?1049h"].includes(token)) this.#saved = [row, column];
    else if (["\x1b8", "\x1b[u", "\x1b[?1049l"].includes(token)) this.place(...this.#saved);
  }

  place(row: number, column: number): void {
    this.row = Math.max(0, Math.min(row, this.size.rows - 1));
    this.column = Math.max(0, Math.min(column, this.size.columns - 1));
  }

  #print(width: number): void {
    if (this.column + width > this.size.columns) this.place(this.row + 1, 0);
    this.column += width;
  }

  #move(command: string, [first, second]: number[]): void {
    const { row, column } = this;
    const count = first || 1;
    if ("Hfd".includes(command)) this.place(count - 1, command === "d" ? column : (second || 1) - 1);
    else if ("AF".includes(command)) this.place(row - count, command === "A" ? column : 0);
    else if ("BE".includes(command)) this.place(row + count, command === "B" ? column : 0);
    else if ("CD".includes(command)) this.place(row, column + (command === "C" ? count : -count));
    else this.place(row, count - 1);
  }
}
