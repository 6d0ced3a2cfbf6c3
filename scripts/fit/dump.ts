/** Writes trials in the form that `trials.rs` reads. */

import { Buffer } from "node:buffer";
import { declaredPage } from "../../src/text/encodings/declarations.ts";
import { resolveLocale } from "../../src/text/encodings/locales.ts";
import type { Row } from "../accuracy/scoring.ts";

export function dump(rows: Row[]): Uint8Array {
  return Buffer.concat(
    rows.flatMap(([name, trials]) =>
      trials.flatMap(({ tag, input, expected, locale: localeTag, isSaved = false }) => {
        const [locale, text] = [localeTag ? resolveLocale(localeTag) : undefined, Buffer.from(expected)];
        const pages = locale && [locale.ansi, locale.oem, locale.console];
        const declared = isSaved ? declaredPage(input.subarray(0, 64 * 1024)) : undefined;
        const fields = [`${name}: ${tag}`, locale?.language, pages, isSaved, declared, input.length, text.length];
        return [Buffer.from(`${fields.join("\t")}\n`), input, text];
      })
    ),
  );
}
