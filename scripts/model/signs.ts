/** What tables, consoles and source comments have and prose lacks: signs in their settings, frames, bars and rules. */

import { decode } from "../convert.ts";
import { seededRandom } from "../random.ts";

/** Top, middle and bottom rows as left, joint, right; then the horizontal and the vertical. */
const FRAMES = ["┌┬┐├┼┤└┴┘─│", "╔╦╗╠╬╣╚╩╝═║", "╒╤╕╞╪╡╘╧╛═│", "╓╥╖╟╫╢╙╨╜─║", "┏┳┓┣╋┫┗┻┛━┃"];
const BRANCHES = ["├───", "└───", "├─", "└─", "├── ", "└── "];
const BARS = ["█░", "█▒", "█ ", "▓░", "■ ", "▄▄", "▀▀", "▒░"];
/** What graphs and pictures are made of. */
const BLOCKS = [..."████▄▄▀▀▌▐░▒▓▁▂▃▅▆▇▉▊▋▍▎▏◢◣◤◥╱╲"];
const RULES = "—–·•…¯°~*=─═━＝－～＊★☆■□●◆※・ー";

/** `0` stands for a number, `a` for a word, `A` for a name, `_` for a space and `~` for a no-break space. A pattern that is listed twice is twice as common. */
const PATTERNS =
  `0_€ 0_€ 0_€ 0_€ 0,0_€ 0_°C 0_µs 0_m² 0_± 0_× 0_÷ 0_– ± 0°C °C °C °F 0° 0° ° 0°0' N° n°0 0º 0ª Nº ºC º € € € € 0€ 0€ €0 €0 €0.0 0,0€ €/a £ £ £0 £0 £0.0 £0.0 ¥0 0¢
  § § §0 §0.0 a§a§ ¶ © © © ©0 ©A A® A® A® A™ A™ ± ± ±0 0±0 µs 0µs µm µg/a m² m² m³ km² a² 0½ ½ ¼ ¾ 0‰ 0×0 × ÷
  a~a a~a A~a a~A 0~a a~0 a~: • • • • • • › › » · a·a √ ■ ≥ ≤ ≈ → ✓ – – – — a—a 0–0 0–0 A–A a… … a’s a’s a’t A’s a´s “a” “A” “a a” ‘a’ ‘a a’ №0 №`
    .split(/\s+/);
/** `x` stands for the pattern. */
const SETTINGS = `x x x x x x x x (x) (x) [x] "x" 'x' x, x. x: x; x) (x a,x,a a;x;a 0,x 0;x (x),a [x],a =x >x< a(x)`
  .split(/\s+/);

/** Every sign of the East Asian pages' first rows, from which people there pick their bullets and faces. */
function eastAsianSigns(): string[] {
  const rows: [page: string, first: number][] = [["euc-jp", 0xa1], ["936", 0xa1], ["949", 0xa1], ["950", 0xa1]];
  const texts = rows.map(([from, first]) => {
    const codes = Array.from({ length: 3 * 191 }, (_, at) => [first + Math.floor(at / 191), 0x40 + at % 191, 0x20]);
    return decode(Uint8Array.from(codes.flat()), { from, errors: "replace" });
  });
  return texts.join("").match(/(?![\0-\x7f\ufffd])[\p{P}\p{S}\p{N}]|[Ａ-ｚ]/gu)!;
}

/** `rounds` sets of pictures and signs, among these Latin `words` and East Asian `phrases`. */
export function signsInSettings(words: string[], phrases: string[], rounds: number): string[] {
  const random = seededRandom(1);
  const word = (): string => random.pick(words);
  const slots: Record<string, () => string> = {
    0: () => String(random.below(10 ** (1 + random.below(3)))),
    a: () => word().toLowerCase(),
    A: () => word().replace(/./, (first) => first.toUpperCase()),
  };
  const filled = (pattern: string): string =>
    pattern.replace(/[0aA]/g, (slot) => slots[slot]!()).replace("_", " ").replace("~", "\u00a0");
  const wideNumber = (): string => filled("0").replace(/\d/g, (digit) => String.fromCharCode(0xff10 + Number(digit)));
  const wideSigns = eastAsianSigns();
  const lines: string[] = [];
  for (let round = 0; round < rounds; round++) {
    const frame = FRAMES[random.below(4) > 0 ? random.below(2) : random.below(FRAMES.length)]!;
    const widths = Array.from({ length: 1 + random.below(3) }, () => 1 + random.below(16));
    const row = 3 * random.below(3);
    const [done, left] = random.pick(BARS);
    const bar = done!.repeat(random.below(12)) + left!.repeat(random.below(12));
    const wide = (): string => random.pick(wideSigns);
    lines.push(
      "│   ".repeat(random.below(3)) + random.pick(BRANCHES) + word(),
      frame[row] + widths.map((width) => frame[9]!.repeat(width)).join(frame[row + 1]) + frame[row + 2],
      ["", word(), word(), ""].join(random.below(3) > 0 ? ` ${frame[10]} ` : frame[10]),
      Array.from({ length: 2 + random.below(8) }, () => random.pick(BLOCKS)).join(""),
      random.pick([bar, `[${bar}]`]),
      random.pick([...RULES]).repeat(3 + random.below(30)),
      `${wide()} ${wide()}${random.pick(phrases)} ${random.pick(phrases)}${wide()} ${wide()}${wide()}${wide()}`,
      // A cell or a label is often one character.
      ...Array.from({ length: 4 }, () => filled(random.pick(SETTINGS).replace("x", random.pick(phrases)[0]!))),
      `${random.pick(SETTINGS).replace("x", wideNumber)} ${random.pick(phrases)}${wideNumber()}${random.pick(phrases)}`,
      `【${filled("A a")}】 ${filled("A－A （a）")}`,
      ...Array.from({ length: 30 }, () => filled(random.pick(SETTINGS).replace("x", random.pick(PATTERNS)))),
    );
  }
  return lines;
}
