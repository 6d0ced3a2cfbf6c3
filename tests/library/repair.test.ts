import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { inspect, repair } from "../../mod.ts";
import { fitsWithLosses, misread as misreadLines } from "../../scripts/accuracy/repair_trials.ts";
import { decode } from "../../scripts/convert.ts";
import misses from "../repair_misses.json" with { type: "json" };
import rightText from "../right_text.json" with { type: "json" };
import { bytes, text } from "../support/bytes.ts";
import { assertUntouched } from "../support/repair.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";
import { inPage, paragraph, SAMPLES } from "../support/samples.ts";

const misread = (sample: string, readAs: number, written = 65001) =>
  decode(inPage(sample, written), { from: String(readAs) });
const LANGUAGES = Object.keys(SAMPLES);

for (
  const page of [
    874,
    1250,
    1251,
    1252,
    1253,
    1254,
    1255,
    1256,
    1257,
    1258,
    437,
    720,
    737,
    775,
    850,
    852,
    855,
    857,
    858,
    860,
    861,
    862,
    863,
    864,
    865,
    866,
    869,
    28591,
    10000,
  ]
) {
  Deno.test(`UTF-8 read as ${page} is undone`, async () => {
    for (const sample of LANGUAGES.map(paragraph)) equal(await repair(misread(sample, page)), sample);
  });
}

Deno.test("up to three layers are undone", async () => {
  for (const sample of LANGUAGES.map(paragraph)) {
    for (const layers of [[1252, 1252], [850, 1252], [1252, 1252, 1252], [1251, 437, 1252]]) {
      equal(await repair(layers.reduce((garbled, page) => misread(garbled, page), sample)), sample);
    }
  }
  equal(await repair(misread(misread(paragraph("ru"), 866, 1251), 1252)), paragraph("ru"));
});

Deno.test("ANSI read as OEM is undone, and the reverse", async () => {
  for (const language of ["de", "fr", "pl", "cs", "tr", "ru", "el", "he"]) {
    const [ansi, oem] = SAMPLES[language]!.pages;
    equal(await repair(misread(paragraph(language), oem!, ansi)), paragraph(language));
    equal(await repair(misread(paragraph(language), ansi!, oem)), paragraph(language));
  }
  equal(await repair(misread("├───docs\r\n", 1252, 437)), "├───docs\r\n");
});

const LEGACY = {
  ru: [1251, 866, 20866],
  pl: [1250],
  el: [1253],
  tr: [1254],
  ja: [932],
  "zh-CN": [936],
  ko: [949],
  "zh-TW": [950],
};
const READERS = [1252, 28591, 437, 850, 10000, ...Object.values(LEGACY).flat()];

for (const [language, pages] of Object.entries(LEGACY)) {
  Deno.test(`${pages.join(" or ")} read as any other page is undone, with no hint`, async () => {
    const { lines } = SAMPLES[language]!;
    for (const [written, readAs] of pages.flatMap((page) => READERS.map((other) => [page, other] as const))) {
      const log = misreadLines(lines, written, readAs).map(({ garbled }) => `${garbled}\r\n`);
      if (log.length === lines.length) {
        equal(await repair(log.join("")), paragraph(language), `${written} as ${readAs}`);
      }
    }
  });
}

Deno.test("two trips through a console are undone", async () => {
  const sample = "Die Prüfung für den Schlüssel ist ungültig.\r\nZurück zum Menü für die Einträge.\r\n";
  equal(await repair(misread(misread(sample, 850, 1252), 850, 1252)), sample);
});

Deno.test("the locale settles what a line alone cannot", async () => {
  equal(await repair("Aktivera felsõkert lõge"), "Aktivera felsõkert lõge");
  equal(await repair("Aktivera felsõkert lõge", { locale: "sv-SE" }), "Aktivera felsäkert läge");
});

for (const [language, page] of Object.entries({ ja: 932, "zh-CN": 936, ko: 949, "zh-TW": 950 })) {
  Deno.test(`UTF-8 read as ${page} comes back but for what was lost, with one notice`, async () => {
    const log = misreadLines(SAMPLES[language]!.lines, 65001, page, true);
    const { output, notices } = await through(bytes(...log.map(({ garbled }) => `${garbled}\n`)), { repair: true });
    text(output).trimEnd().split("\n").forEach((line, index) => ok(fitsWithLosses(line, log[index]!.right), line));
    const count = text(output).match(/\ufffd/g)!.length;
    deepStrictEqual(notices.map(({ kind, count }) => [kind, count]), [["lost-characters", count]]);
  });
}

Deno.test("8-bit text read as UTF-16 is undone, however long", async () => {
  for (const sample of [paragraph("de"), paragraph("ru"), "The backup has finished.\r\n"]) {
    const long = sample.repeat(400);
    equal(await repair(misread(long, 1200)), long);
  }
});

Deno.test("a garbled line that is longer than a part loses nothing at the cuts", async () => {
  const long = SAMPLES["zh-CN"]!.lines.join("").repeat(300);
  for (const page of [1252, 850]) equal(await repair(misread(long, page)), long);
});

for (const { garbled, gives = garbled, why } of misses) {
  Deno.test(`a known miss: ${why}`, async () => equal(await repair(garbled), gives));
}

Deno.test("formulas, diagrams and typed signs are not made into letters, however many lines they fill", async () => {
  const files = [
    "// y² = x³ + 7\n// x² = (y² - 1) / (dy² + 1)\n// so dx²y² is not zero\n// and √x ≈ ½x²\n",
    "offset: ±hh\nor else ±hhmm\nor ±hh:mm\nor ±hh:mm:ss\nand base±index\n",
    "┌─┬┐ top\n│ ││ head\n├─┼┤ rule\n│ ││ body\n└─┴┘ bottom\n",
    'suffixes: …u8, …i32\nstrings: "…" and r"…"\ncalls: f(…)\nlists: […]\n',
    "angles in [-¼π, ¼π]\nthen [¼π, ¾π]\nand [¾π, 1¼π]\n",
    "Subtitr faylini qo‘shish\nOvozni o‘chirish\nTo‘liq ekran\nKo‘rsatish\nYo‘lni o‘zgartirish\n",
    'width("ｈｅｌｌｏ") is 10\n',
  ];
  for (const file of files) equal(await repair(file), file);
  equal(await repair("Zugriff f³r alle\nBitte pr³fen\n"), "Zugriff für alle\nBitte prüfen\n");
});

Deno.test("a report names each misreading, and what is lost or left", async () => {
  const causes = {
    "Íå óäàëîñü îòêðûòü ôàéë": ["1251 was read as 1252"],
    "GrÃƒÂ¶ÃƒÅ¸e": ["utf-8 was read as 1252, and then utf-8 was read as 1252"],
    "桔\u2065慢正灵栠獡映湩獩敨\u2064潮\u2e77": ["utf-8 was read as utf-16le"],
    "鏂囦欢淇濆瓨鎴愬姛鍟?ok": ["utf-8 was read as 936", "lost-characters"],
    "R\0e\0a\0d\0y\0\r\n\0\r\n\0\r\n": ["spread-utf-16"],
    '"sch\\u00c3\\u00b6n"': ["escaped-utf-8"],
    "itã¢â‚¬â„¢s done": ["unrepaired"],
  };
  for (const [garbled, expected] of Object.entries(causes)) {
    const { damage } = await inspect(bytes(garbled));
    deepStrictEqual(damage.map(({ kind, cause }) => kind === "mojibake" ? cause : kind), expected);
  }
});

/** Logs of a few stretches, each of them right or misread once or twice. */
const garbledLogs = fc.array(
  fc.tuple(fc.constantFrom(...LANGUAGES), fc.nat(2), fc.array(fc.constantFrom(...READERS), { maxLength: 2 })),
  { minLength: 1, maxLength: 3 },
).map((stretches) =>
  stretches.flatMap(([language, choice, readers]) => {
    const { lines, pages } = SAMPLES[language]!;
    const garble = (lines: string[], readAs: number, layer: number) =>
      misreadLines(lines, layer === 0 && pages[choice] || 65001, readAs).map(({ garbled }) => garbled);
    return readers.reduce(garble, lines).map((line) => `${line}\r\n`);
  }).join("")
);

Deno.test("repairing twice equals repairing once, however reads split", () =>
  check(fc.asyncProperty(garbledLogs, chunkSizes, async (log, sizes) => {
    const once = await repair(log);
    equal(text((await through(bytes(log), { from: "utf-8", repair: true }, sizes)).output), once);
    equal(await repair(once), once);
  })));

Deno.test("right text is unchanged, in languages that the model has and in some that it lacks", async () => {
  const all = Object.values(rightText);
  for (const line of all.flat()) equal(await repair(line), line);
  const stretches = fc.constantFrom(...all).chain((lines) => fc.shuffledSubarray(lines, { minLength: 1 }));
  await check(fc.asyncProperty(fc.array(stretches, { maxLength: 6 }), async (lines) => {
    const log = lines.flat().map((line) => `${line}\n`).join("");
    equal(await repair(log), log);
  }));
});

const MENDED = {
  "The PKCÎ³ test": "The PKCγ test",
  "Hinweis: Zusõtzlich": "Hinweis: Zusätzlich",
  "the ä¸\xad key": "the 中 key",
  "Bremer – DrÃ¥ber": "Bremer – Dråber",
  "un moment‚Ä¶": "un moment…",
  "passed í\xa0½í¸€": "passed 😀",
  "voilÃ le fichier": "voilà le fichier",
  "itÂ\x92s fine": "it’s fine",
  "Ã¢â‚¬Å“yesÃ¢â‚¬Â\x9d and grÃ¼n": "“yes” and grün",
  "Â¯\\_(ãƒ„)_/Â¯": "¯\\_(ツ)_/¯",
  "Íå óäàëîñü": "Не удалось",
  "Сборка: Íå óäàëîñü îòêðûòü ôàéë": "Сборка: Не удалось открыть файл",
  "Größe von cafÃ©.txt geändert": "Größe von café.txt geändert",
  "Ошибка: Ð¤Ð°Ð¹Ð» не найден": "Ошибка: Файл не найден",
  "he said â€œyesâ€ and left": "he said “yes” and left",
  "dÃ©jÃ  vu": "déjà vu",
  "C'est lÃ .": "C'est là.",
  "nome = 'cittÃ '": "nome = 'città'",
  "ï»¿id,name": "id,name",
  "∩╗┐id,name": "id,name",
  "Ã¯Â»Â¿id,name": "id,name",
  "ÿþid,name": "id,name",
  "ðŸ˜€ ok": "😀 ok",
  "it\x92s \x93fine\x94": "it’s “fine”",
};

for (const [garbled, right] of Object.entries(MENDED)) {
  Deno.test(`${JSON.stringify(garbled)} is mended`, async () => equal(await repair(garbled), right));
}

Deno.test("right text and lost text are left alone", async () => {
  const lines = [
    "??? ????",
    "┌─┬─┐ │a│b│ └─┴─┘",
    "IRMÃ E MÃE",
    "CAFÉ®, «É»",
    "½ × ¾ ≠ π²",
    "Γ(½) = √π",
    "左：1",
    "caf\ufffd",
    "<Objs> is a tag",
    "Āris · Øst · Þór",
    ...LANGUAGES.map(paragraph),
  ];
  for (const line of lines) equal(await repair(line), line);
  equal(await repair(`${misread("Größe\n", 1252)}${lines.join("\n")}`), `Größe\n${lines.join("\n")}`);
});

Deno.test("a line with too little to show is settled by the lines around it", async () => {
  equal(await repair("Linux 25 ░C\n"), "Linux 25 ░C\n");
  equal(
    await repair("Linux 25 ░C\nBa\xadlant² ba■ar²yla kapat²ld².\n"),
    "Linux 25 °C\nBağlantı başarıyla kapatıldı.\n",
  );
  equal(await repair("Gr÷▀e ung³ltig\nm÷glich f³r\n25 ░C\n"), "Größe ungültig\nmöglich für\n25 °C\n");
});

Deno.test("right lines among garbled ones stay", async () => {
  const right = "Die Größe ist gültig.\n├───docs\nФайл не найден\n";
  equal(await repair(`Íå óäàëîñü îòêðûòü\n${right}`), `Не удалось открыть\n${right}`);
});

Deno.test("accents of a language that the model lacks never add up to a repair", () =>
  assertUntouched("Pel nehat dîtin\nPakêt hatin sazkirin\nBîr têrê nake\nGirêdan têk çû\nNavê bikarhêner çewt e\n"));

Deno.test("right text with holes in it stays", async () => {
  const lines = ["Отсутс\ufffdраспределение \ufffdуказанным", "\ufffd設版本: 2", "d\ufffd\ufffdà \ufffdté\ufffd\ufffd"];
  for (const line of lines) equal(await repair(line), line);
});

Deno.test("UTF-8 in JSON escapes comes back escaped as the bytes were", async () => {
  equal(
    await repair(String.raw`["a\nGr\u00c3\u00bc\u00c3\u009fe", "it\u00E2\u20AC\u2122s \u00F0\u009F\u0098\u0080"]`),
    String.raw`["a\nGr\u00fc\u00dfe", "it\u2019s \uD83D\uDE00"]`,
  );
  const long = (word: string) => `["${`${word}","`.repeat(2000)}"]`;
  equal(await repair(long("sch\\u00c3\\u00b6ner")), long("sch\\u00f6ner"));
});

Deno.test("right escapes and escaped backslashes stay", () =>
  assertUntouched(String.raw`["Ren\u00e9", "NESTL\u00c9\u00ae", "Sch\\u00c3\\u00b6n", "\u00c3", "\u00c"]`));
