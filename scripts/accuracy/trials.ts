/** Makes inputs whose right reading is known. */

import { Buffer } from "node:buffer";
import { encode } from "../convert.ts";
import { seededRandom } from "../random.ts";
import type { Messages } from "./messages.ts";

export interface Trial {
  tag: string;
  input: Uint8Array;
  expected: string;
  locale?: string;
  /** It is a file or bytes at hand, and no stream. */
  isSaved?: boolean;
  /** Score each line that is not ASCII, and not the whole. */
  byLine?: boolean;
}

const [UTF8, UTF16LE] = [65001, 1200];

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

function inGroups<T>(items: T[], size: number): T[][] {
  return Array.from(
    { length: Math.floor(items.length / size) },
    (_, index) => items.slice(index * size, (index + 1) * size),
  );
}

function nonAscii({ lines }: Messages): string[] {
  return lines.filter((line) => !isAscii(line)).map((line) => `${line}\r\n`);
}

/** Samples of `size` lines in each of `pages`. Lines that a page cannot hold are left out. */
export function uniform(messages: Messages, size: number, pages: number[] = [messages.ansi, messages.oem]): Trial[] {
  return [...new Set(pages)].flatMap((page) =>
    inGroups(nonAscii(messages).filter((line) => encode(line, page)), size).map((lines) => {
      const expected = lines.join("");
      return { tag: messages.tag, input: encode(expected, page)!, expected };
    })
  );
}

/** Logs of `size` lines that change among UTF-8, UTF-16LE, ANSI and OEM every one to five lines, with no BOMs. */
export function mixed({ tag, lines, ansi, oem }: Messages, size: number): Trial[] {
  const random = seededRandom(7);
  const usable = lines.map((line) => `${line}\r\n`).filter((line) => encode(line, ansi) && encode(line, oem));
  return inGroups(usable, Math.min(size, usable.length)).map((log) => {
    const parts: Uint8Array[] = [];
    for (let start = 0, kind = random.below(4); start < log.length; kind = (kind + 1 + random.below(3)) % 4) {
      const run = log.slice(start, start += 1 + random.below(5));
      parts.push(encode(run.join(""), [UTF8, UTF16LE, ansi, oem][kind]!)!);
    }
    return { tag, input: Buffer.concat(parts), expected: log.join(""), byLine: true };
  });
}

/** Logs of 500 lines in one page, and then one line of one of `others` in another page. */
export function intruders(messages: Messages, others: Messages[], count: number): Trial[] {
  const random = seededRandom(messages.lines.join("").length);
  const usable = (messages: Messages, page: number): string[] => nonAscii(messages).filter((it) => encode(it, page));
  return [...new Set([messages.ansi, messages.oem])].flatMap((page) => {
    const lines = usable(messages, page);
    if (lines.length === 0 || others.length === 0) return [];
    const before = Array.from({ length: 500 }, (_, index) => lines[index % lines.length]).join("");
    return Array.from({ length: count }).flatMap(() => {
      const other = random.pick(others);
      const [otherPage, line] = [random.pick([other.ansi, other.oem]), random.pick(nonAscii(other))];
      const bytes = line && otherPage !== page && encode(line, otherPage);
      if (!bytes) return [];
      return [{ tag: messages.tag, input: Buffer.concat([encode(before, page)!, bytes]), expected: before + line }];
    });
  });
}

/** The opposite: after 500 lines comes one that quotes a word of one of `others`, in the same page. */
export function quoters(messages: Messages, others: Messages[], count: number): Trial[] {
  const random = seededRandom(messages.lines.length);
  return [...new Set([messages.ansi, messages.oem])].flatMap((page) => {
    const lines = nonAscii(messages).filter((it) => encode(it, page));
    if (lines.length === 0) return [];
    const before = Array.from({ length: 500 }, (_, index) => lines[index % lines.length]).join("");
    const words = Array.from({ length: 20 * count }, () => {
      const line = random.pick(nonAscii(random.pick(others)));
      return line?.match(/\p{sc=Han}{1,2}|\p{L}*[^\0-\x7f\P{L}]\p{L}*/u)?.[0] ?? "\uffff";
    });
    return words.filter((word) => encode(word, page)).slice(0, count).map((word) => {
      const expected = `${before}name = "${word}"\r\n`;
      return { tag: messages.tag, input: encode(expected, page)!, expected };
    });
  });
}

/** Cases in the format of ftfy's tests. */
export function fromCases(path: string): Trial[] {
  const cases: { original: string; fixed: string; "fixed-encoding"?: string }[] = JSON.parse(
    Deno.readTextFileSync(path),
  );
  return cases.map((it) => ({
    tag: "cases",
    input: encode(it.original, UTF8)!,
    expected: it["fixed-encoding"] ?? it.fixed,
  }));
}
