import { deepStrictEqual, equal } from "node:assert/strict";
import { decode } from "../../scripts/convert.ts";
import { Decoder, resolveDecoding } from "../../src/text/core.ts";
import { bytes, noise, text, utf16be, utf16le, utf32be, utf32le } from "../support/bytes.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";
import { inPage, paragraph, SAMPLES } from "../support/samples.ts";

const WIDE = [1200, 1201, 12000, 12001];

for (const [language, { pages, lines }] of Object.entries(SAMPLES)) {
  Deno.test(`each ${language} line is read rightly by itself, in each of its encodings`, () => {
    for (const page of [...pages, ...WIDE]) {
      for (const line of lines.flatMap((line) => [line, `${line}\n`, `${line}\r\n`])) {
        equal(decode(inPage(line, page)), line, `page ${page}`);
      }
    }
  });

  Deno.test(`a ${language} log may change encoding at every line`, () => {
    const order = [pages[0]!, 1200, 65001, pages[1] ?? pages[0]!, 1200, 1201, pages[0]!, 65001];
    for (const end of ["\r\n", "\n"]) {
      const log = order.map((_, index) => lines[index % lines.length] + end);
      equal(decode(bytes(...log.map((line, index) => inPage(line, order[index]!)))), log.join(""));
    }
  });
}

Deno.test("a settled stream still notices another page, and comes back", () => {
  const runs = Object.entries(SAMPLES).flatMap(([language, { pages }]) =>
    pages.slice(0, 2).map((page) => [paragraph(language), page] as const)
  );
  const misses = new Set<string>();
  for (const [settled, settledPage] of runs) {
    for (
      const [other, otherPage] of [...runs, [paragraph("zh-CN"), 1200], [paragraph("th"), 1200], [
        paragraph("ru"),
        65001,
      ]] as const
    ) {
      const long = inPage(settled.repeat(20), settledPage);
      const lines = decode(bytes(long, inPage(other, otherPage), long)).split("\r\n");
      // One letter that the two pages read differently is too little to overturn sixty lines.
      const wrong = (settled.repeat(20) + other + settled.repeat(20)).split("\r\n").filter((line, index) =>
        [...line].filter((c, at) => c !== lines[index]?.[at]).length > 1
      );
      for (const line of wrong) misses.add(`${settledPage} then ${otherPage}: ${line}`);
    }
  }
  // Each accent of this line is an everyday letter of Vietnamese, so it is not priced.
  deepStrictEqual([...misses], ["1258 then 1257: Nepavyko įrašyti failo į aplanką."]);
});

Deno.test("UTF-16 needs no BOM in any script, even where its bytes are printable ASCII", () => {
  for (
    const line of [
      "नमस्ते दुनिया",
      "ફાઇલ મળી નથી",
      "ფაილი ვერ მოიძებნა",
      "ፋይሉ አልተገኘም",
      "你好\r\n",
      "使用上面的命令\r\n",
      "╔══════╗\r\n",
      "😀 done",
      "ok",
    ]
  ) {
    for (const encode of [utf16le, utf16be]) equal(decode(encode(line)), line);
  }
  for (const ascii of ["Bush hid the facts", "this app can break", "ab", "tmp\0"]) equal(decode(bytes(ascii)), ascii);
});

Deno.test("what consoles draw and count is read in the OEM page", () => {
  const pictures = [
    ["├───docs\r\n│   └───img\r\n", 437],
    ["╔════╦═══╗\r\n║ id ║ 7 ║\r\n╚════╩═══╝\r\n", 850],
    ["├───Документы\r\n└───Загрузки\r\n", 866],
    ["[████░░░░] 50%\r\n", 437],
    ["12 fichier(s)  1\u00a0234\u00a0567 octets\r\n", 850],
    ["CPU 54°C\r\n", 437],
  ] as const;
  for (const [picture, page] of pictures) equal(decode(inPage(picture, page)), picture);
});

Deno.test("earlier lines, later lines and the locale each settle a doubtful line", () => {
  const doubtful = inPage("и\r\n", 1251);
  equal(decode(bytes(paragraph("ru"), doubtful)), `${paragraph("ru")}и\r\n`);
  equal(decode(bytes(doubtful, inPage(paragraph("ru"), 1251))), `и\r\n${paragraph("ru")}`);
  deepStrictEqual(["ru", "it"].map((locale) => decode(doubtful, { locale })), ["и\r\n", "è\r\n"]);
});

Deno.test("with the locale, a list of its letters is read rightly", () => {
  const lists = {
    pl: "ąćęłńóśźż",
    de: "äöüßÄÖÜ",
    fr: "àâçéèêëîïôùû",
    cs: "ěščřžýáíéůú",
    tr: "çğıöşü",
    da: "æøåÆØÅ",
    ru: "абвгдеёжз",
    el: "αβγδεζηθ",
  };
  for (const [locale, letters] of Object.entries(lists)) {
    for (const page of SAMPLES[locale]!.pages.slice(0, 2)) {
      equal(decode(inPage(`Hello ${letters} world\n`, page), { locale }), `Hello ${letters} world\n`);
    }
  }
});

Deno.test("lines of ASCII go out as they come, with no pause to wait for", () => {
  const decoder = new Decoder(resolveDecoding({}), () => {});
  for (
    const line of ["The first line is long enough.\n", "line 1\n", "a\n", "tick 12\r\n", "100\n", "Enter your name: "]
  ) {
    decoder.read(bytes(line));
    equal(decoder.reader.is_holding(), false, line);
  }
  decoder.free();
});

Deno.test("clear evidence beats the locale", () => {
  for (const page of [866, 1251]) equal(decode(inPage(paragraph("ru"), page), { locale: "en-US" }), paragraph("ru"));
});

Deno.test("a BOM is dropped wherever a run starts, and UTF-16 may start in mid-line", () => {
  const parts = [
    bytes("\ufeffone\n"),
    utf16be("\ufefftwo\n"),
    utf32le("\ufeffthree\n"),
    utf32be("\ufefffour\n"),
    bytes("\ufefffive: "),
    utf16le("\ufeffsix\n"),
    bytes("seven\nand so on: "),
    utf16le("eight\r\n"),
  ];
  equal(decode(bytes(...parts)), "one\ntwo\nthree\nfour\nfive: six\nseven\nand so on: eight\r\n");
});

Deno.test("one bad byte does not turn a line of UTF-8 into a code page", () => {
  equal(decode(bytes("Größe ", [0xff], " geändert\n")), "Größe \\xFF geändert\n");
});

const printableLines = fc.array(
  fc.string({
    unit: fc.oneof(
      fc.constantFrom("\n", "\r\n", "\t", "\x1b"),
      fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
      fc.string(),
    ),
  }),
)
  .map((parts) => parts.join(""));

Deno.test("valid UTF-8 text is never changed", () =>
  check(
    fc.asyncProperty(printableLines, chunkSizes, async (sample, sizes) => {
      const { output, notices } = await through(bytes(sample), {}, sizes);
      deepStrictEqual([text(output), notices], [sample, []]);
    }),
    500,
  ));

Deno.test("any text behind a UTF-16 BOM comes out as it went in", () =>
  check(
    fc.asyncProperty(printableLines, fc.constantFrom(utf16le, utf16be, utf32le), async (sample, encode) => {
      equal(text((await through(encode(`\ufeff${sample}`), {})).output), sample);
    }),
    500,
  ));

const run = fc.tuple(fc.constantFrom(...Object.keys(SAMPLES)), fc.nat(), fc.integer({ min: 1, max: 12 })).map(
  ([language, choice, times]) => {
    const pages = [...SAMPLES[language]!.pages, 65001, 1200, 1201];
    return inPage(paragraph(language).repeat(times), pages[choice % pages.length]!);
  },
);
const oddity = fc.oneof(
  fc.uint8Array(),
  fc.constantFrom(bytes("\n"), bytes("ok\n"), bytes([0]), bytes([0xff, 0xfe]), bytes("\r\n\0"), noise(40)),
);

Deno.test("without a pause, the result does not depend on how reads split", () =>
  check(
    fc.asyncProperty(
      fc.array(fc.oneof(run, oddity), { maxLength: 6 }),
      fc.boolean(),
      chunkSizes,
      async (parts, repair, sizes) => {
        const [whole, pieces] = await Promise.all(
          [[Infinity], sizes].map((sizes) => through(bytes(...parts), { repair }, sizes)),
        );
        deepStrictEqual(text(pieces!.output), text(whole!.output));
      },
    ),
    300,
  ));
