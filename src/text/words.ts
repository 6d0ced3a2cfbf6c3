/** What messages need to know of words: the one that was meant, its plural, and its width on a terminal. */

/** What one word beginning with the other counts as: worse than one slip, better than two. */
const PREFIX_DISTANCE = 1.5;
/** A word is near if it has at most one slip in this many letters. */
const LETTERS_PER_SLIP = 3;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
export function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(above[j]! + 1, row[j - 1]! + 1, replaced, isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** The choice that `typed` was most likely meant to be, if any is near. Of equals, the first. */
export function nearest(typed: string, choices: readonly string[]): string | undefined {
  const wanted = typed.slice(0, 64).toLowerCase();
  const mostSlips = Math.max(Math.floor(wanted.length / LETTERS_PER_SLIP), wanted.length > 1 ? 1 : 0);
  const scores = choices.map((choice) => {
    const name = choice.toLowerCase();
    const isRelated = wanted.length > 1 && name.length > 2 && (name.startsWith(wanted) || wanted.startsWith(name));
    const slips = editDistance(wanted, name);
    return Math.min(slips <= mostSlips ? slips : Infinity, isRelated ? PREFIX_DISTANCE : Infinity);
  });
  const best = Math.min(...scores);
  return best < Infinity ? choices[scores.indexOf(best)] : undefined;
}

/** Such as `1 byte` or `2 bytes`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const NO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3ffff}\p{Emoji_Presentation}]/u;

/** How many columns of a terminal a text takes. East Asian letters and emoji take two, and combining marks none. */
export function columnsOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text].reduce((sum, sign) => sum + (NO_WIDTH.test(sign) ? 0 : DOUBLE_WIDTH.test(sign) ? 2 : 1), 0);
}
