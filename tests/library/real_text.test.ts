import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { decode as decodeWhole, detect } from "../../mod.ts";
import { decode, encode } from "../../scripts/convert.ts";
import recordings from "../powershell.json" with { type: "json" };
import { DETECTION_ORDER } from "../../src/text/encodings/table.ts";
import { bytes, fromHex, noise, text, utf16be, utf16le, utf32le } from "../support/bytes.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";
import { inPage, paragraph, RARE_PAGES, SAMPLES } from "../support/samples.ts";

/** Lines that are no language. Each is used in the pages that have its characters. */
const ODD_LINES = [
  "＝".repeat(24),
  "━".repeat(12),
  "─".repeat(30),
  "【Daily Backup Report】",
  "（Ａ）",
  "ﾃｽﾄ ﾃﾞｰﾀ",
  "Tokyo－Osaka",
  "★★★☆☆",
  "※ note",
  "(´・ω・｀)",
  "СССР",
  "ЦК КПСС",
  "№ 12",
  "ΝΑΤΟ",
  "± 0.5 °C",
  "© 2024 Example Ltd.",
  "Eurêka (1990)",
  "São Paulo",
  "§ 12",
  "«GNU»",
];

const pagesOf = (language: string) => [...SAMPLES[language]!.pages, ...RARE_PAGES[language] ?? []];

for (const [language, pages] of Object.entries(RARE_PAGES)) {
  Deno.test(`${language} text in an ISO, KOI8 or Mac page needs no hint`, () => {
    for (const page of pages) equal(decode(inPage(paragraph(language), page)), paragraph(language), `page ${page}`);
  });
}

Deno.test("where an ISO page gives the same text, the Windows page is named", async () => {
  const named = async (language: string, page: number) => (await detect(inPage(paragraph(language), page))).encoding;
  deepStrictEqual([await named("de", 28591), await named("he", 28598), await named("tr", 28599)], [
    "1252",
    "1255",
    "1254",
  ]);
});

Deno.test("a long text in one page comes out whole, with odd lines mixed in", () =>
  check(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(SAMPLES)),
      fc.nat(),
      fc.array(fc.tuple(fc.constantFrom(...ODD_LINES), fc.integer({ min: 1, max: 30 })), {
        minLength: 1,
        maxLength: 5,
      }),
      chunkSizes,
      async (language, choice, oddities, sizes) => {
        const page = pagesOf(language)[choice % pagesOf(language).length]!;
        const usable = oddities.filter(([line]) => encode(line, page));
        const sample = paragraph(language).repeat(40) +
          usable.map(([line, times]) => `${line}\r\n${paragraph(language).repeat(times)}`).join("");
        const input = inPage(sample, page);
        equal(text((await through(input, {}, sizes)).output), decode(input, { from: String(page) }));
      },
    ),
    150,
  ));

const NAMES = ["José Muñoz", "Dvořák", "Wałęsa", "Søren Ås", "Çelik", "Jyväskylä", "Ёлкин", "Ζωή", "김", "李", "ｻﾄｳ"];
const ROWS = ["Price (£)", "Fee [€]", "1;2;3,5;40 °C", "½ ¼ ¾", "A › B", "x = 1 ± 2;", "1\u00a0000", "0.25,1e9,-7"];

Deno.test("a saved file in one page comes out whole, wherever signs, numbers and names stand in it", () =>
  check(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(SAMPLES)),
      fc.nat(),
      fc.array(fc.tuple(fc.constantFrom(...ODD_LINES, ...NAMES, ...ROWS), fc.nat(3)), { minLength: 1, maxLength: 8 }),
      async (language, choice, oddities) => {
        const page = SAMPLES[language]!.pages[choice % 2] ?? SAMPLES[language]!.pages[0]!;
        const lines = [...SAMPLES[language]!.lines];
        for (const [line, at] of oddities) if (encode(line, page)) lines.splice(at, 0, line);
        const input = inPage(lines.join("\r\n"), page);
        // A sign alone cannot tell 437 from 850, so any one page that reads the words alike will do.
        const wordsOf = (other: number) => decode(inPage(paragraph(language), page), { from: String(other) });
        const alike = DETECTION_ORDER.filter((other) => other === page || wordsOf(other) === wordsOf(page));
        const output = await decodeWhole(input);
        const isRight = alike.some((other) => output === decode(input, { from: String(other) }));
        if (!isRight) equal(output, decode(input, { from: String(page) }));
      },
    ),
    300,
  ));

Deno.test("a table whose cells are single ideographs is read in their page", async () => {
  const tables = [["김이박최정강조윤장임한오", 949], ["王李张刘陈杨黄赵吴周徐孙", 936], [
    "陳林黃張李王吳劉蔡楊許鄭",
    950,
  ]] as const;
  for (const [names, page] of tables) {
    const table = [...names].map((name, rank) => `${rank},${name},x\n`).join("");
    equal(await decodeWhole(inPage(table, page)), table);
  }
});

Deno.test("one real line in another page is caught after 500 others, and after 6,000", () => {
  const pairs = [["de", 850, "de", 1252], ["ru", 1251, "ru", 866], ["ru", 1251, "el", 1253], ["ru", 1251, "ru", 20866]];
  pairs.push(["zh-CN", 936, "ko", 949], ["ja", 932, "ru", 1251], ["fr", 1252, "pl", 1250], ["ko", 949, "de", 65001]);
  for (const [language, page, otherLanguage, otherPage] of pairs as [string, number, string, number][]) {
    for (const times of [167, 2000]) {
      const [long, line] = [paragraph(language).repeat(times), `${SAMPLES[otherLanguage]!.lines[0]}\r\n`];
      const output = decode(bytes(inPage(long, page), inPage(line, otherPage), inPage(long, page)));
      equal(output.slice(long.length, -long.length), line);
      ok(output === long + line + long);
    }
  }
});

Deno.test("two pages that have read a long text alike are told apart by its last line", () => {
  for (
    const [start, end, page] of [
      [paragraph("de"), "Die Größe der Prüfung ändert den Preis: für Schüler beträgt er höchstens 3 €.\r\n", 28605],
      ["Połowa plików już była.\r\n", "Był żółty, połączony i śliski.\r\n", 28592],
      [paragraph("zh-CN"), "系统找不到指定的文件，上一个连接已关闭，操作成功完成：𠀀。\r\n", 54936],
    ] as const
  ) {
    const sample = start.repeat(100) + end;
    equal(decode(inPage(sample, page)).slice(-end.length), end);
  }
});

Deno.test("Hebrew is read with its points, and written backwards", () => {
  const backwards = SAMPLES.he!.lines.map((line) => `${[...line].reverse().join("")}\n`).join("");
  for (const sample of ["שָׁלוֹם עוֹלָם, הַקּוֹבֶץ נִשְׁמַר\n", backwards]) equal(decode(inPage(sample, 1255)), sample);
});

Deno.test("text in an encoding that tee lacks is reported, and its confidence is low", async () => {
  // ArmSCII-8 has the Armenian letters in order, each capital before its small letter.
  const armscii = (c: string) => c < "ա" ? c.charCodeAt(0) : 0xb3 + 2 * (c.charCodeAt(0) - 0x561);
  const input = bytes([..."ֆայլը չի գտնվել նշված թղթապանակում, կրկին փորձեք ավելի ուշ\n".repeat(4)].map(armscii));
  const { notices } = await through(input, {});
  deepStrictEqual(notices.map(({ kind }) => kind), ["guess"]);
  match(notices[0]!.message, /plausible/);
  equal((await detect(input)).confidence, "low");
});

Deno.test("nothing that PowerShell sends gives a character that neither it nor the program had", async () => {
  for (const { text: written, bytes: hex, route, console } of recordings.captures) {
    const recorded = new TextDecoder(route.includes("Out-File") ? "utf-16le" : "utf-8").decode(fromHex(hex));
    for (const sizes of [[Infinity], [1]]) {
      const output = text((await through(fromHex(hex), {}, sizes)).output);
      deepStrictEqual(
        [...output].filter((c) => !recorded.includes(c) && !written.includes(c)),
        [],
        `${route} ${console}`,
      );
    }
  }
});

Deno.test("UTF-16 that PowerShell saved again keeps its NULs, however long its lines", () => {
  for (const line of ["Windows", "A long line of the kind that a help text has. ".repeat(12)]) {
    const recorded = `${[...line].join("\0")}\0\r\n\0\r\n\0`.repeat(3) + "\r\n";
    for (const input of [bytes(recorded), utf16le(recorded), utf16le(`\ufeff${recorded}`)]) {
      equal(decode(input), recorded);
    }
  }
});

Deno.test("a run of NULs changes nothing about the text around it", () => {
  const log = paragraph("de");
  const forms = [(it: string) => inPage(it, 850), bytes, utf16le, utf16be, (it: string) => utf16le(`\ufeff${it}`)];
  for (const form of forms) {
    for (const length of [8, 100, 4096, 20_000]) {
      const hole = "\0".repeat(length);
      for (const sample of [hole + log, log + hole + log, log + hole, `${log}cut sh${hole}${log}`]) {
        ok(decode(form(sample)) === sample, `${form}, ${length}, ${sample.indexOf("\0")}`);
      }
    }
    equal(decode(bytes(new Uint8Array(1 << 20), form(log))).replaceAll("\0", ""), log);
  }
  equal(decode(utf32le(`\ufeff${log}\0\0\0\0${log}`)), `${log}\0\0\0\0${log}`);
});

Deno.test("so does a short run, and one before UTF-16 in any script", () => {
  for (
    const [language, page] of [["de", 1252], ["ru", 1251], ["ja", 932], ["de", 1200], ["ja", 1200], [
      "ja",
      1201,
    ]] as const
  ) {
    const log = inPage(paragraph(language), page);
    for (const length of [2, 4, 6, 12, 512]) {
      const hole = new Uint8Array(length);
      const output = decode(bytes(hole, log, hole, log)).replaceAll("\0", "");
      equal(output, paragraph(language).repeat(2), `page ${page}, ${length} NULs`);
    }
  }
});

Deno.test("a price list is read as one, with no notice", async () => {
  const lists = ["Artikel;Preis\nTee;3,50 €\nKuchen;4,25 €\n", "Tea 1,£3.50\n".repeat(200), "pot,€12\npan,€7.95\n"];
  for (const list of lists) {
    const { output, notices } = await through(inPage(list, 1252), {});
    deepStrictEqual([text(output), notices], [list, []]);
  }
});

Deno.test("a sign or a bar is not taken for a letter when it is all that an English log has above ASCII", async () => {
  const lines = ["Mean: 12.5 ms ± 0.3 ms", "Microsoft® Windows® Operating System", "640 × 480", "[████████░░░░] 66%"];
  for (const line of [...lines, "—".repeat(20), "Password: ••••••"]) {
    for (const page of [1252, 437, 850].filter((page) => encode(line, page))) {
      const log = `Starting the build.\r\n${line}\r\nFinished with no errors.\r\n`;
      const { output, notices } = await through(inPage(log, page), {});
      deepStrictEqual([text(output), notices], [log, []], `page ${page}`);
    }
  }
  // In 1252 this is a true toss-up, since 437 has ≈ there.
  for (const page of [1252, 437]) equal(decode(inPage("10 ÷ 2 = 5\r\n", page)), "10 ÷ 2 = 5\r\n");
});

Deno.test("a line with nothing but a dash leaves no doubt about a short German file", async () => {
  const file = "Die Oberfläche ist flüssig.\r\nStand: 2003–2004\r\nMars – ein Planet\r\n";
  const { output, notices } = await through(inPage(file, 1252), {});
  deepStrictEqual([text(output), notices], [file, []]);
});

Deno.test("UTF-16 stays in step where a line starts with a character that has the byte of a line feed", async () => {
  for (const start of ["⌊", "┊┊┊", "⠊", "＊", "Ċ", "😊"]) {
    for (const rest of ["uₙuₙ₋₁uₙ₋₂ / vₙ₋₁⌋", "", " Сборка завершена", "─── ┼ ───"]) {
      const log = `First line\r\n${start}${rest}\r\nLast line\r\n`;
      for (const input of [utf16le(`\ufeff${log}`), utf16be(`\ufeff${log}`)]) {
        const { output, notices } = await through(input, {}, [3]);
        deepStrictEqual([text(output), notices], [log, []]);
      }
    }
  }
});

Deno.test("half a character at the end of UTF-16 is a fault, and no ASCII character", async () => {
  const { output, notices } = await through(utf16le("\ufeffПервая строка\r\nТ").slice(0, -1), {});
  deepStrictEqual([text(output), notices.map(({ kind }) => kind)], ["Первая строка\r\n\\x22", ["undecodable"]]);
  equal(decode(bytes(utf16le("\ufeffone\r\n"), "\n")), "one\r\n\n");
});

Deno.test("an emoji that Java wrote as two surrogates does not turn UTF-8 into a code page", () => {
  equal(decode(bytes("Größe ", [0xed, 0xa0, 0xbd, 0xed, 0xb8, 0x80], " für\n")), "Größe 😀 für\n");
});

Deno.test("binary data behind a run of NULs is still binary", async () => {
  for (const length of [16, 32_768, 1 << 20]) {
    const input = bytes(new Uint8Array(length), noise(4000));
    deepStrictEqual((await through(input, {})).output, input);
  }
});
