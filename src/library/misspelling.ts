/**
 * Tells a misspelt option from a key of the caller's own.
 *
 * Objects that are passed as options often carry other data, such as a `name` beside `writable`, so an unknown key
 * cannot simply be refused. But `timestamps: true` must not do nothing in silence. So a key counts as misspelt only if
 * it is very near an option: nearer than the command's suggestions need to be, where the word is known to be wrong.
 */

/** Shorter names are one letter away from everyday words: `text` from `next`, `match` from `batch`. */
const SHORTEST_NAME_WITH_WRONG_LETTER = 6;

function bare(key: string): string {
  return key.toLowerCase().replace(/[-_]/g, "");
}

/** Whether `key` is `name` but for case, `-` and `_`, and at most one slip of the finger. */
export function isMisspelling(key: string, name: string): boolean {
  const [typed, meant] = [bare(key), bare(name)];
  if (typed === meant) return true;
  let at = 0;
  while (typed[at] === meant[at]) at++;
  const agreeAfter = (inTyped: number, inMeant: number): boolean =>
    typed.slice(at + inTyped) === meant.slice(at + inMeant);
  const isSwap = typed[at] === meant[at + 1] && typed[at + 1] === meant[at] && agreeAfter(2, 2);
  const hasWrongLetter = agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1);
  return isSwap || hasWrongLetter && meant.length >= SHORTEST_NAME_WITH_WRONG_LETTER;
}
