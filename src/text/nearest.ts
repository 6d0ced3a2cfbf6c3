/** Finds the spelling that a mistyped word was meant to have. */

/** What one word beginning with the other counts as: worse than one slip, better than two. */
const PREFIX_DISTANCE = 1.5;
/** A word is near if it has at most one slip in this many letters. */
const LETTERS_PER_SLIP = 3;

/** The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
function distance(a: string, b: string): number {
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
    const slips = distance(wanted, name);
    return Math.min(slips <= mostSlips ? slips : Infinity, isRelated ? PREFIX_DISTANCE : Infinity);
  });
  const best = Math.min(...scores);
  return best < Infinity ? choices[scores.indexOf(best)] : undefined;
}

/** The end of a message about a wrong value: the choice that is near, or else all of them. */
export function adviceOn(typed: string, choices: readonly string[]): string {
  const meant = nearest(typed, choices);
  return meant ? `did you mean '${meant}'?` : `valid: ${choices.join(", ")}`;
}
