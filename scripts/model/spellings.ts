/** Text as code pages force people to write it. */

/** Page 1258 has Vietnamese vowels, but keeps their tone marks apart. */
export function withSeparateTones(text: string): string {
  return text.replace(/[^\0-\x7f]/g, (letter) => {
    if (/[àáèéíóùú]/i.test(letter)) return letter;
    const parts = letter.normalize("NFD");
    const tone = /[\u0300\u0301\u0303\u0309\u0323]/.exec(parts)?.[0] ?? "";
    return parts.replace(tone, "").normalize() + tone;
  });
}

function swapping(from: string, to: string): (text: string) => string {
  return (text) => text.replace(new RegExp(`[${from}]`, "g"), (letter) => to[from.indexOf(letter)]!);
}

const HALF_WIDTH = new Map(
  Array.from({ length: 63 }, (_, i) => String.fromCharCode(0xff61 + i)).map((c) => [c.normalize("NFKD"), c]),
);

/** Old systems hold Japanese names in half-width katakana. */
function inHalfWidth(text: string): string {
  const katakana = text.replace(/[ぁ-ゖ]/g, (c) => String.fromCharCode(c.charCodeAt(0) + 0x60));
  return katakana.normalize("NFD").replace(/./g, (c) => HALF_WIDTH.get(c) ?? c).match(/[｡-ﾟ]+/g)?.join(" ") ?? "";
}

/** The points are not the right ones. They teach only that points follow letters. */
function withPoints(text: string): string {
  const points = [
    "\u05b8",
    "\u05b7",
    "\u05b0",
    "\u05b4",
    "\u05b6",
    "\u05b9",
    "\u05b5",
    "\u05bc",
    "\u05bc\u05b8",
    "\u05b8\u05c1",
  ];
  return text.replace(/[א-ת](?=[א-ת])/g, (letter, at) => letter + points[(at + text.length) % points.length]);
}

/** Keyboards lack the marks of Hebrew abbreviations, so most text has quotes in their place. */
function withGershayim(text: string): string {
  return text.replace(/(?<=[א-ת])"(?=[א-ת])/g, "״").replace(/(?<=[א-ת])'/g, "׳");
}

/** For a language: other spellings, and which lines (one in `every`) to add in each. */
export const SPELLINGS: Record<string, [every: number, respell: (text: string) => string][]> = {
  vi: [[1, withSeparateTones]],
  ro: [[1, swapping("șțȘȚşţŞŢ", "şţŞŢșțȘȚ")]],
  fa: [[1, swapping("ی", "ي")]],
  ur: [[1, swapping("ی", "ي")]],
  uk: [[10, swapping("іІ", "iI")]],
  be: [[10, swapping("іІ", "iI")]],
  // Programs that cannot write from right to left store Hebrew backwards.
  he: [[12, (text) => [...text].reverse().join("")], [10, withPoints], [4, withGershayim]],
  ja: [[12, inHalfWidth]],
};
