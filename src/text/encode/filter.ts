/** Tests the lines that the core hands over against `match` and `exclude`. */

import type { LineSteps } from "../options/resolved.ts";
import type * as wasm from "../wasm.ts";
import { cluesFor, clueTable } from "./clues.ts";

/** The core has checked the text, and a decoder that checks it again takes three times as long. */
const DECODER = new TextDecoder("utf-8", { ignoreBOM: true });
const CR = 0x0d;
/** The only escape sequences that --plain leaves in for a terminal. */
// deno-lint-ignore no-control-regex
const COLOURS = /\x1b\[[\d:;]*m/g;
/** Longer than the core's batches, so a single long line. */
const LONG_TEXT = 64 * 1024;

function matchesAny(patterns: readonly RegExp[], line: string): boolean {
  for (const pattern of patterns) if (pattern.test(line)) return true;
  return false;
}

/** Adds `match` and `exclude` as one step, so that each line crosses into JavaScript once. */
export function addFilter(list: wasm.LineSteps, { plain, match, exclude, shownOn }: LineSteps): void {
  if (!match && !exclude) return;
  const hasColours = !!plain && !!shownOn;
  const excluded = exclude ?? [];

  /**
   * Sets 1 in `keeps` for each line that stays. Lines are tested one by one, so that anchors, lookarounds and classes
   * never see the next. A line that may grow may yet match, so only `exclude` counts for it.
   */
  function judge(bytes: Uint8Array, keeps: Uint8Array, mayGrow: boolean): void {
    const lines = DECODER.decode(bytes);
    const text = hasColours ? lines.replace(COLOURS, "") : lines;
    const wanted = mayGrow ? undefined : match;
    for (let start = 0, index = 0; start < text.length; index++) {
      const lineFeed = text.indexOf("\n", start);
      let end = lineFeed < 0 ? text.length : lineFeed;
      while (lineFeed >= 0 && end > start && text.charCodeAt(end - 1) === CR) end--;
      const line = text.slice(start, end);
      keeps[index] = (!wanted || matchesAny(wanted, line)) && !matchesAny(excluded, line) ? 1 : 0;
      start = lineFeed < 0 ? text.length : lineFeed + 1;
    }
    // V8 keeps the subject of the last match alive, and long lines that survive make its heap grow.
    if (text.length > LONG_TEXT) /^/.test("");
  }

  // A line that no `match` fits is left out, whatever `exclude` says. A colour code could split a clue.
  const sieve = hasColours ? undefined : cluesFor(match ?? excluded);
  const areProof = !!sieve?.areProof && !(match && exclude);
  list.add_filter({ judge }, clueTable(sieve?.clues ?? []), !match, areProof);
}
