/** What consoles print and prose lacks: trees, frames, progress bars and signs beside numbers. */

import { seededRandom } from "../random.ts";

/** Top, middle and bottom rows as left, joint, right; then the horizontal and the vertical. */
const FRAMES = ["┌┬┐├┼┤└┴┘─│", "╔╦╗╠╬╣╚╩╝═║", "╒╤╕╞╪╡╘╧╛═│", "╓╥╖╟╫╢╙╨╜─║"];

/** In each pattern, `#` stands for a number and `@` for a word. */
const SIGNS = [
  "#°C",
  "# °C",
  "#°",
  "#º",
  "#ª",
  "# €",
  "#€",
  "#€.",
  "€#",
  "£#",
  "¥#",
  "§ #",
  "© #",
  "@®",
  "@™",
  "±#",
  "# µs",
  "# m²",
  "# m³",
  "#½",
  "#×#",
  "# × #",
  "• @",
  "@ · @",
  "√ @",
  "■ @",
  "≥ #",
  "≤ #",
  "→ @",
  "✓ @",
];

/** `rounds` sets of pictures, with `words` in them. */
export function consoleArt(words: string[], rounds: number): string[] {
  const random = seededRandom(1);
  const word = (): string => random.pick(words);
  const lines: string[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const branch of ["├───", "└───", "├─", "└─", "├── ", "└── "]) {
      lines.push("│   ".repeat(random.below(3)) + branch + word());
    }
    const frame = FRAMES[round % 8 < 6 ? round % 2 : 2 + round % 2]!;
    const widths = Array.from({ length: 1 + random.below(3) }, () => 2 + random.below(12));
    for (const row of [0, 3, 6]) {
      lines.push(frame[row] + widths.map((n) => frame[9]!.repeat(n)).join(frame[row + 1]) + frame[row + 2]);
    }
    lines.push(["", word(), word(), ""].join(round % 3 ? ` ${frame[10]} ` : frame[10]));
    const [done, left] = random.pick(["█░", "█▒", "█ ", "▓░", "■ ", "▄▄", "▀▀"]);
    lines.push(done!.repeat(random.below(12)) + left!.repeat(random.below(12)));
    for (const sign of SIGNS.filter(() => random.below(3) === 0)) {
      lines.push(sign.replace(/[#@]/g, (slot) => slot === "@" ? word() : String(random.below(1000))));
    }
  }
  return lines;
}
