/** Answers the questions that programs put to a terminal and then wait on, where no real terminal gets them. */

// deno-lint-ignore-file no-control-regex

import type { TerminalSize } from "../text/options/resolved.ts";
import { Cursor, splitUnfinished, TOKEN } from "./cursor.ts";

/** What a VT100 with light text on a dark screen says, which is how CI services show a log. */
export function answerTo(token: string, { row, column, size }: Cursor): string | undefined {
  const [, colour, end] = /^\x1b\](1[012]);\?(\x07|\x1b\\)$/.exec(token) ?? [];
  if (colour) return `\x1b]${colour};rgb:${colour === "11" ? "0000/0000/0000" : "ffff/ffff/ffff"}${end}`;
  if (/^\x1b\[\??6n$/.test(token)) return `${token.slice(0, -2)}${row + 1};${Math.min(column + 1, size.columns)}R`;
  if (/^\x1b\[0?c$/.test(token)) return "\x1b[?1;0c";
  if (/^\x1b\[>0?c$/.test(token)) return "\x1b[>0;0;0c";
  if (token === "\x1b[5n") return "\x1b[0n";
  if (token === "\x1b[18t") return `\x1b[8;${size.rows};${size.columns}t`;
}

/** Output without a match has no question. */
const MAYBE_QUESTION = /\x1b(?:\[[?>]?\d*[cnt]|\]1\d;\?)/;
/** Following the cursor is slow and seldom needed, so it waits for a question, and then starts at most this far back. */
const LONGEST_BACKLOG = 16 * 1024;

/** Returns a function that takes each piece of a program's output, and gives what to type in reply. */
export function answerer(size: () => TerminalSize): (output: Uint8Array) => string {
  const [decoder, cursor] = [new TextDecoder(), new Cursor(size())];
  let [backlog, unfinished] = ["", ""];
  return (output) => {
    const [text, rest] = splitUnfinished(unfinished + decoder.decode(output, { stream: true }));
    unfinished = rest;
    if (backlog.length > 2 * LONGEST_BACKLOG) backlog = backlog.slice(-LONGEST_BACKLOG);
    backlog += text;
    if (!MAYBE_QUESTION.test(text)) return "";
    cursor.size = size();
    let answers = "";
    for (const { 0: token, index } of backlog.matchAll(TOKEN)) {
      cursor.follow(token);
      if (index >= backlog.length - text.length) answers += answerTo(token, cursor) ?? "";
    }
    backlog = "";
    return answers;
  };
}
