/**
 * The one table of encodings. `deno run -A scripts/encodings.ts` makes the core's copy of it,
 * wasm/src/codec/table.rs, and everything else is derived from the two.
 */

/** Where the core gets an encoding's characters. */
export type CodecSource =
  | { type: "utf-8" | "ascii" | "iso-2022-jp" }
  /** UTF-16 or UTF-32, by the bytes in a unit. */
  | { type: "wide"; unitLength: 2 | 4; order: "Le" | "Be" }
  /** The web's table, from the encoding_rs crate. `changes` gives other characters to some bytes. */
  | { type: "web"; table: string; changes?: Record<number, string> }
  /** A Windows page of the web's, with C1 controls in place of 0x80 to 0x9F. */
  | { type: "iso-subset"; table: string }
  /** An East Asian table of the web's. */
  | { type: "multi-byte"; table: string }
  /** The table of that number in the oem_cp crate, which has another type for pages with gaps. */
  | { type: "dos" | "dos-with-gaps" }
  /** The characters of the bytes 0x80 to 0xFF, for a page that no crate has. */
  | { type: "listed"; characters: string };

export interface EncodingRow {
  /** The Windows code page number, or IBM's where Windows has none. */
  page: number;
  /** Separated by spaces. The first is the one that tee prints. Without any, that is the number. */
  names?: string;
  /** Names that also ask for a BOM when they are written. */
  bomNames?: string;
  bom?: number[];
  /** The label under which `TextDecoder` reads the same text. */
  label?: string;
  codec: CodecSource;
  /** Windows gives a page's unassigned bytes consecutive private-use characters, from this one on. */
  firstPrivateUse?: number;
}

function web(page: number, label: string, names?: string): EncodingRow {
  return { page, names, label, codec: { type: "web", table: label } };
}

function ansi(page: number, firstPrivateUse?: number): EncodingRow {
  return { ...web(page, `windows-${page}`), firstPrivateUse };
}

function oem(page: number, firstPrivateUse?: number): EncodingRow {
  return { page, codec: { type: firstPrivateUse ? "dos-with-gaps" : "dos" }, firstPrivateUse };
}

function eastAsian(page: number, label: string, names: string): EncodingRow {
  return { page, names, label, codec: { type: "multi-byte", table: label } };
}

function iso(part: number, aliases: string): EncodingRow {
  return web(28590 + part, `iso-8859-${part}`, `iso-8859-${part} ${aliases}`);
}

/** It has no label, because the web takes its name to mean the Windows page. */
function isoSubset(page: number, table: string, names: string): EncodingRow {
  return { page, names, codec: { type: "iso-subset", table } };
}

/** By the kind under which --list-encodings shows them. */
export const ENCODING_TABLE: Readonly<Record<string, readonly EncodingRow[]>> = {
  "Unicode": [{
    page: 65001,
    names: "utf-8 utf8nobom unicode-1-1-utf-8",
    bomNames: "utf8bom utf-8-sig",
    bom: [0xEF, 0xBB, 0xBF],
    label: "utf-8",
    codec: { type: "utf-8" },
  }, {
    page: 1200,
    names: "utf-16le ucs-2le unicodelittle",
    bomNames: "utf-16 unicode ucs-2",
    bom: [0xFF, 0xFE],
    label: "utf-16le",
    codec: { type: "wide", unitLength: 2, order: "Le" },
  }, {
    page: 1201,
    names: "utf-16be ucs-2be unicodebig unicodefffe",
    bomNames: "bigendianunicode",
    bom: [0xFE, 0xFF],
    label: "utf-16be",
    codec: { type: "wide", unitLength: 2, order: "Be" },
  }, {
    page: 12000,
    names: "utf-32le ucs-4le",
    bomNames: "utf-32",
    bom: [0xFF, 0xFE, 0, 0],
    codec: { type: "wide", unitLength: 4, order: "Le" },
  }, {
    page: 12001,
    names: "utf-32be ucs-4be",
    bomNames: "bigendianutf32",
    bom: [0, 0, 0xFE, 0xFF],
    codec: { type: "wide", unitLength: 4, order: "Be" },
  }],
  "ANSI": [
    { ...ansi(874, 0xF8C1), names: "874 tis-620" },
    ansi(1250),
    ansi(1251),
    ansi(1252),
    ansi(1253, 0xF8F9),
    ansi(1254),
    ansi(1255, 0xF88D),
    ansi(1256),
    ansi(1257, 0xF8FC),
    ansi(1258),
  ],
  "OEM": [
    ...[437, 720, 737, 775, 850, 852, 855].map((page) => oem(page)),
    oem(857, 0xF8BB),
    ...[858, 860, 861, 862, 863].map((page) => oem(page)),
    oem(864, 0xF8BE),
    oem(865),
    { ...oem(866), label: "ibm866" },
    oem(869),
  ],
  "East Asian": [
    eastAsian(932, "shift_jis", "932 shift_jis sjis x-sjis ms_kanji windows-31j csshiftjis"),
    eastAsian(936, "gbk", "936 gbk gb2312 x-gbk euc-cn chinese csgb2312"),
    eastAsian(949, "euc-kr", "949 euc-kr uhc ks_c_5601-1987 ksc5601 korean cseuckr"),
    eastAsian(950, "big5", "950 big5 cn-big5 x-x-big5 csbig5"),
    { ...eastAsian(54936, "gb18030", "gb18030"), bom: [0x84, 0x31, 0x95, 0x33] },
    eastAsian(51932, "euc-jp", "euc-jp x-euc-jp ujis"),
    { page: 50220, names: "iso-2022-jp csiso2022jp jis", label: "iso-2022-jp", codec: { type: "iso-2022-jp" } },
  ],
  "Other": [
    { page: 20127, names: "ascii us-ascii ansi_x3.4-1968", label: "us-ascii", codec: { type: "ascii" } },
    isoSubset(28591, "windows-1252", "iso-8859-1 latin1 l1 cp819 ibm819"),
    iso(2, "latin2 l2"),
    iso(3, "latin3 l3"),
    iso(4, "latin4 l4"),
    iso(5, "cyrillic"),
    iso(6, "arabic"),
    iso(7, "greek"),
    iso(8, "hebrew iso-8859-8-i"),
    isoSubset(28599, "windows-1254", "iso-8859-9 latin5 l5"),
    iso(10, "latin6 l6"),
    isoSubset(28601, "windows-874", "iso-8859-11"),
    iso(13, "latin7 l7"),
    iso(14, "latin8 l8"),
    iso(15, "latin9 l9"),
    iso(16, "latin10 l10"),
    web(20866, "koi8-r", "koi8-r koi8 cskoi8r"),
    // As in iconv and Python. The web's table of this name has two Belarusian letters for two box corners.
    {
      page: 21866,
      names: "koi8-u",
      label: "koi8-u",
      codec: { type: "web", table: "koi8-u", changes: { 0xAE: "╝", 0xBE: "╬" } },
    },
    web(1167, "koi8-u", "koi8-ru"),
    web(10000, "macintosh", "macintosh mac macroman x-mac-roman csmacintosh"),
    web(10007, "x-mac-cyrillic", "mac-cyrillic x-mac-cyrillic x-mac-ukrainian mac-ukrainian mac-uk ms-mac-cyrillic"),
    {
      page: 10029,
      names: "mac-centraleurope mac-latin2 x-mac-ce mac-ce mac-centeuro x-mac-centraleurroman",
      codec: {
        type: "listed",
        characters: "ÄĀāÉĄÖÜáąČäčĆćéŹźĎíďĒēĖóėôöõúĚěü†°Ę£§•¶ß®©™ę¨≠ģĮįĪ≤≥īĶ∂∑łĻļĽľĹĺŅ" +
          "ņŃ¬√ńŇ∆«»…\u00A0ňŐÕőŌ–—“”‘’÷◊ōŔŕŘ‹›řŖŗŠ‚„šŚśÁŤťÍŽžŪÓÔūŮÚůŰűŲųÝýķŻŁżĢˇ",
      },
    },
  ],
};

/**
 * The 8-bit encodings that detection tries. Of those that read a line alike and are equally likely,
 * the earlier is named, so Windows' pages come first.
 */
// deno-fmt-ignore
export const DETECTION_ORDER: readonly number[] = [
  65001, 1252, 850, 437, 1250, 852, 1251, 866, 932, 936, 949, 950, 1253, 737, 1254, 857, 1255, 862, 1256, 720, 1257,
  775, 1258, 874, 855, 858, 860, 861, 863, 864, 865, 869, 51932, 54936,
  20866, 21866,
  28591, 28592, 28593, 28594, 28595, 28596, 28597, 28598, 28599, 28600, 28601, 28603, 28604, 28605, 28606,
  10000, 10007, 10029,
];
