/** A real terminal emulator to hold `plain` to, and input for both. */

// deno-lint-ignore no-import-prefix -- an import map would be read at every start of the command
import xterm from "npm:@xterm/headless@6.0.0";
import { fc } from "./property.ts";

export const linesOf = (shown: string) => shown.replace(/[ \r]+$/gm, "").trimEnd().split("\n");

/** The rows on the emulator's screen and in its history, with their blanks. */
export async function emulatedRows(input: string, rows: number, cols: number) {
  const terminal = new xterm.Terminal({ rows, cols, scrollback: 5000, convertEol: true, allowProposedApi: true });
  await new Promise<void>((resolve) => terminal.write(input, resolve));
  const { normal } = terminal.buffer;
  const shown = Array.from({ length: normal.length }, (_, index) => normal.getLine(index)!)
    .map((row) => ({ text: row.translateToString(), isWrapped: row.isWrapped }));
  terminal.dispose();
  return shown;
}

/** The same as lines: rows that wrapped are joined. */
export async function emulated(input: string, rows: number, cols: number) {
  const lines: string[] = [];
  for (const { text, isWrapped } of await emulatedRows(input, rows, cols)) {
    lines.push((isWrapped ? lines.pop() ?? "" : "") + text);
  }
  return linesOf(lines.map((line) => line.trimEnd()).join("\n"));
}

const FOLDER = new URL("../recordings/", import.meta.url);
export const RECORDED_SIZE = { rows: 24, columns: 100 };
export const RECORDINGS = [...Deno.readDirSync(FOLDER)].map(({ name }) => name).filter((name) => name.endsWith(".raw"));

/** What a real program wrote, and the lines that the emulator shows of it. */
export async function recording(name: string) {
  const input = Deno.readTextFileSync(new URL(name, FOLDER));
  // A clear takes lines off the terminal, but not out of the log.
  const pages = input.split("\x1b[H\x1b[2J").map((page) => emulated(page, RECORDED_SIZE.rows, RECORDED_SIZE.columns));
  return { input, lines: (await Promise.all(pages)).flat() };
}

/** A control sequence that ends in one of `names`, with a count of up to `most`. */
export const sequence = (names: string, most: number) =>
  fc.tuple(fc.nat(most), fc.constantFrom(...names)).map(([count, name]) => `\x1b[${count || ""}${name}`);

export const pieces = (...kinds: fc.Arbitrary<string>[]) =>
  fc.array(fc.oneof(...kinds), { maxLength: 60, size: "max" }).map((parts) => parts.join(""));
