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

/** For a language: another spelling, and which lines (one in `every`) to add in it. */
export const SPELLINGS: Record<string, { every: number; respell: (text: string) => string }> = {
  vi: { every: 1, respell: withSeparateTones },
  ro: { every: 1, respell: swapping("șțȘȚşţŞŢ", "şţŞŢșțȘȚ") },
  fa: { every: 1, respell: swapping("ی", "ي") },
  ur: { every: 1, respell: swapping("ی", "ي") },
  uk: { every: 10, respell: swapping("іІ", "iI") },
  be: { every: 10, respell: swapping("іІ", "iI") },
  // Programs that cannot write from right to left store Hebrew backwards.
  he: { every: 12, respell: (text) => [...text].reverse().join("") },
  ja: { every: 40, respell: (text) => text.normalize("NFD").replace(/./g, (c) => HALF_WIDTH.get(c) ?? c).normalize() },
};
