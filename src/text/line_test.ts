/** Tests the lines that the core hands over against `match` and `exclude`. */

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

/** Each line is cut out and tested by itself, so anchors, lookarounds and classes never see its neighbours. */
export class LineTest {
  readonly #match: readonly RegExp[] | undefined;
  readonly #exclude: readonly RegExp[];
  readonly #ignoresColours: boolean;

  constructor(match: RegExp[] | undefined, exclude: RegExp[] | undefined, ignoresColours: boolean) {
    this.#match = match;
    this.#exclude = exclude ?? [];
    this.#ignoresColours = ignoresColours;
  }

  /** Sets a verdict for each line: 1 to keep it. A line that may grow may yet match, so only `exclude` counts. */
  judge(bytes: Uint8Array, verdicts: Uint8Array, mayGrow: boolean): void {
    const lines = DECODER.decode(bytes);
    const text = this.#ignoresColours ? lines.replace(COLOURS, "") : lines;
    const match = mayGrow ? undefined : this.#match;
    for (let start = 0, index = 0; start < text.length; index++) {
      const lineFeed = text.indexOf("\n", start);
      let end = lineFeed < 0 ? text.length : lineFeed;
      while (lineFeed >= 0 && end > start && text.charCodeAt(end - 1) === CR) end--;
      const line = text.slice(start, end);
      verdicts[index] = (!match || matchesAny(match, line)) && !matchesAny(this.#exclude, line) ? 1 : 0;
      start = lineFeed < 0 ? text.length : lineFeed + 1;
    }
    // V8 keeps the subject of the last match alive, and long lines that survive make its heap grow.
    if (text.length > LONG_TEXT) /^/.test("");
  }
}
