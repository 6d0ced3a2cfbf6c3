import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { decode, encode } from "../../scripts/convert.ts";
import { RUST_TABLE_PATH, rustTable } from "../../scripts/encodings.ts";
import { ENCODINGS, findEncoding, webLabel } from "../../src/text/encodings/names.ts";
import { toHex } from "../support/bytes.ts";
import { paragraph, SAMPLES } from "../support/samples.ts";

const PAGES = [...new Set(ENCODINGS.map(({ page }) => page))];

Deno.test("the core's table of encodings is current", () => {
  ok(Deno.readTextFileSync(RUST_TABLE_PATH) === rustTable(), "run: deno run -A scripts/encodings.ts");
});

Deno.test("each name means the encoding that lists it", () => {
  for (const { names, page, bom } of ENCODINGS) {
    for (const name of names) {
      const found = findEncoding(name)!;
      deepStrictEqual([found.page, found.bom], [page, bom], name);
    }
  }
});

Deno.test("the Mac and KOI8 pages go by the names of iconv, Python and the web, and have iconv's codes", () => {
  for (
    const [names, sample, hex] of [
      ["MAC-CYRILLIC mac_cyrillic x-mac-cyrillic x-mac-ukrainian CP10007", "Привет, Ґя", "8ff0e8e2e5f22c20a2df"],
      ["MAC-CENTRALEUROPE mac_latin2 mac_centeuro x-mac-ce cp10029", "Łódź Äčˇ", "fc97649020808bff"],
      ["KOI8-U koi8_u", "ґї╝╬", "ada7aebe"],
      ["KOI8-RU", "ґїўЎ", "ada7aebe"],
    ] as const
  ) {
    for (const name of names.split(" ")) {
      const encoded = encode(sample, findEncoding(name)!.page)!;
      equal(toHex(encoded), hex, name);
      equal(decode(encoded, { from: name }), sample);
    }
  }
});

Deno.test("TextDecoder reads what tee writes, wherever there is a label", () => {
  const latin = String.fromCharCode(...Array.from({ length: 0x160 }, (_, index) => 0x20 + index));
  const sample = latin.replace(/\p{Cc}/gu, "") + Object.keys(SAMPLES).map(paragraph).join("");
  for (const page of PAGES.filter(webLabel)) {
    // The web gives these three symbols of JIS X 0208 their full-width forms.
    const encoded = encode(page === 50220 ? sample.replace(/[¢£¬]/g, "") : sample, page, "replace")!;
    ok(new TextDecoder(webLabel(page)).decode(encoded) === decode(encoded, { from: String(page) }), `${page}`);
  }
  deepStrictEqual([850, 12000, 28591, 10029].map(webLabel), [undefined, undefined, undefined, undefined]);
});
