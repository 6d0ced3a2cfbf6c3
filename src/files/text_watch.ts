/**
 * Watches a file's decoded text for what makes it unsafe to rewrite.
 *
 * The detector judges a stream by its start, since it cannot wait. A script with an archive behind it
 * passes for text that way. Text uses at most a few of the rarer control characters, as separators, while
 * binary data soon uses them all. So the number of different ones tells the two apart, wherever they are.
 */

import type { Bytes, Sink } from "../io/output.ts";

/** One bit for each of NUL, BEL, backspace, tab, LF, VT, FF, CR, SO, SI, Ctrl-Z and ESC, which logs do hold. */
const COMMON_CONTROLS = 0x0C00FF81;
const KINDS_IN_BINARY = 6;
/** XML, HTML, CSS and Python all want their declaration within this many bytes. */
const DECLARATION_REACH = 1024;
const DECLARATION = /(?:<\?xml[^>]*encoding=|<meta[^>]*charset=|^@charset |^#.*coding[:=]\s*)["']?([\w-]+)/im;
const UTF8_DECODER = new TextDecoder();

export class TextWatch implements Sink {
  /** One bit for each control character that was seen. */
  #controls = 0;
  #head = "";

  write(bytes: Bytes): void {
    const text = bytes();
    let controls = 0;
    for (let index = 0; index < text.length; index++) {
      if (text[index]! < 32) controls |= 1 << text[index]!;
    }
    this.#controls |= controls;
    const room = DECLARATION_REACH - this.#head.length;
    if (room > 0) this.#head += UTF8_DECODER.decode(text.subarray(0, room));
  }

  get isBinary(): boolean {
    return ((this.#controls & ~COMMON_CONTROLS) >>> 0).toString(2).replaceAll("0", "").length >= KINDS_IN_BINARY;
  }

  /** The encoding that the text says it is in. */
  get declared(): string | undefined {
    return DECLARATION.exec(this.#head)?.[1];
  }
}
