/** How many columns of a terminal a text takes. */

const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;

/** East Asian letters and emoji take two, and combining marks none. */
export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text].reduce((sum, sign) => sum + (NO_WIDTH.test(sign) ? 0 : DOUBLE_WIDTH.test(sign) ? 2 : 1), 0);
}
