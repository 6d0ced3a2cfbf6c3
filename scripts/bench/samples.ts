/** Turns a text into a job's input and the output that is right for it. */

import { Buffer } from "node:buffer";
import { decode, encode } from "../convert.ts";

export const [UTF8, UTF16LE] = [65001, 1200];

/** Both are repeated equally often, to make up the size. */
export interface Sample {
  input: Uint8Array;
  expected: Uint8Array;
}

export type Sampler = (text: string) => Sample;

function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

function lines(text: string): string[] {
  return text.split(/(?<=\n)/);
}

/** With `?` for each character that the page lacks, as a program that writes the page would have it. */
function inPage(text: string, page: number): Sample {
  const input = encode(text, page, "replace")!;
  return { input, expected: utf8(decode(input, { from: String(page) })) };
}

export const unchanged: Sampler = (text) => ({ input: utf8(text), expected: utf8(text) });

export function from(page: number): Sampler {
  return (text) => inPage(text, page);
}

export function to(page: number): Sampler {
  return (text) => {
    const { input, expected } = inPage(text, page);
    return { input: expected, expected: input };
  };
}

/** The text as it is, with the characters that the page lacks. */
export function escapedTo(page: number): Sampler {
  return (text) => ({ input: utf8(text), expected: encode(text, page, "escape")! });
}

/** The lines take the pages in turn. */
export function alternating(pages: number[]): Sampler {
  return (text) => {
    const parts = lines(text).filter((line) => line.trim()).map((line, at) => inPage(line, pages[at % pages.length]!));
    return {
      input: Buffer.concat(parts.map(({ input }) => input)),
      expected: Buffer.concat(parts.map(({ expected }) => expected)),
    };
  };
}

/** UTF-8 that was read as `page` and saved again. */
export function garbled(page: number): Sampler {
  return (text) => ({ input: utf8(decode(utf8(text), { from: String(page) })), expected: utf8(text) });
}

/** The first word of each line is coloured, as a build tool does it. */
export const coloured: Sampler = (text) => ({
  input: utf8(text.replace(/^\S+/gm, (word) => `\x1b[1;${31 + word.length % 6}m${word}\x1b[0m`)),
  expected: utf8(text),
});

export const withCrlf: Sampler = (text) => ({ input: utf8(text.replaceAll("\n", "\r\n")), expected: utf8(text) });

export function matching(pattern: RegExp): Sampler {
  return (text) => ({ input: utf8(text), expected: utf8(lines(text).filter((line) => pattern.test(line)).join("")) });
}

export const asOneLine: Sampler = (text) => unchanged(text.replace(/\s+/g, " "));

/** Writes `block` so many times. */
export function writeRepeated(path: string, block: Uint8Array, count: number): void {
  using file = Deno.openSync(path, { write: true, create: true, truncate: true });
  for (let index = 0; index < count; index++) {
    for (let done = 0; done < block.length;) done += file.writeSync(block.subarray(done));
  }
}

/** The share of lines in which `output` differs from `count` times `block`. 1 if it has other lines altogether. */
export function shareOfWrongLines(output: Uint8Array, block: Uint8Array, count: number): number {
  const [actual, wanted] = [Buffer.from(output.buffer, output.byteOffset, output.length), Buffer.from(block)];
  const wantedLines = lines(wanted.toString("latin1"));
  let [at, wrong] = [0, 0];
  for (let index = 0; index < count; index++) {
    if (wanted.equals(actual.subarray(at, at + wanted.length))) {
      at += wanted.length;
      continue;
    }
    for (const line of wantedLines) {
      const end = actual.indexOf(0x0a, at) + 1;
      if (end === 0) return 1;
      if (actual.toString("latin1", at, end) !== line) wrong++;
      at = end;
    }
  }
  return at === actual.length ? wrong / (count * wantedLines.length) : 1;
}
