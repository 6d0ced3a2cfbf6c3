/** What is made of a pseudo-console's output, for the sequences that Windows sends and Wine does not. */

import { deepStrictEqual, equal } from "node:assert/strict";
import { Relocator } from "../../src/program/windows/relocator.ts";
import { bytes, text } from "../support/bytes.ts";
import { has, testIf, until } from "../support/command.ts";
import { through } from "../support/property.ts";
import { inTerminal } from "../support/terminal.ts";

const OPENING = "\x1b[?9001h\x1b[?1004h\x1b[?25l\x1b[2J\x1b[m\x1b[H";

/** Also checks that the result does not depend on where the reads end. */
function relocate(text: string, size = { rows: 5, columns: 10 }) {
  const [whole, piecemeal] = [[text], [...text]].map((reads) => {
    const relocator = new Relocator(size, () => {});
    return reads.map((read) => relocator.push(read)).join("") + relocator.finish();
  });
  equal(piecemeal, whole);
  return whole!;
}

Deno.test("the opening neither clears the screen nor changes the terminal's modes or title", () => {
  equal(
    relocate(`${OPENING}\x1b]0;C:\\a.exe\x07\x1b[?25hhi\r\n\x1b[?9001l\x1b[?1004l`),
    "\x1b[?25l\x1b[m\x1b[?25hhi\r\n",
  );
});

Deno.test("a console that asks what the terminal is gets an answer", () => {
  const answers: string[] = [];
  const relocator = new Relocator({ rows: 5, columns: 10 }, (keys) => answers.push(keys));
  deepStrictEqual([relocator.push("\x1b[1t\x1b[chi\x1b[c"), answers], ["hi\x1b[c", ["\x1b[?1;0c"]]);
});

Deno.test("numbered rows become moves from where the cursor is", () => {
  equal(relocate("a\x1b[3;1Hb\x1b[1;4Hc\x1b[Hd"), "a\r\n\r\nb\x1b[2A\r\x1b[3Cc\rd");
  equal(relocate("ab\nc"), "ab\r\n\x1b[2Cc");
});

Deno.test("wrapping and scrolling count towards the cursor's row", () => {
  equal(relocate("0123456789\x1b[H"), "0123456789\r");
  equal(relocate("0123456789x\x1b[H"), "0123456789x\x1b[1A\r");
  equal(relocate("日本語日本語\x1b[H"), "日本語日本語\x1b[1A\r");
  equal(relocate(`${"e\u0301".repeat(10)}\x1b[H`), `${"e\u0301".repeat(10)}\r`);
  equal(relocate(`${"\r\n".repeat(9)}\x1b[4;1H`), `${"\r\n".repeat(9)}\x1b[1A\r`);
});

Deno.test("a program that takes the whole screen keeps its positions", () => {
  equal(relocate("a\x1b[2J\x1b[2;2Hb"), "a\x1b[2J\x1b[2;2Hb");
  equal(relocate("a\r\n\x1b[?1049h\x1b[4;1Hb\x1b[?1049l\x1b[H"), "a\r\n\x1b[?1049h\x1b[4;1Hb\x1b[?1049l\x1b[1A\r");
});

Deno.test("a bare LF keeps its column, also after a clear", () => {
  equal(relocate("a\x1b[2J\x1b[Hab\nc"), "a\x1b[2J\x1b[Hab\r\n\x1b[2Cc");
});

Deno.test("the console's own title is left out wherever it comes, and a program's is kept", () => {
  equal(relocate("hi\r\n\x1b]0;Administrator: C:\\a.exe\x07\x1b]0;mine\x07"), "hi\r\n\x1b]0;mine\x07");
});

Deno.test("an erase of every row becomes a clear, and an erase of fewer stays a redraw", () => {
  for (const erase of ["\x1b[K", "\x1b[10X\x1b[10C"]) {
    const cls = `\x1b[H\x1b[m${Array(5).fill(erase).join("\r\n")}`;
    equal(relocate(`a\r\n${cls}\x1b[3J\x1b[Hb`), "a\r\n\x1b[2J\x1b[5H\x1b[m\x1b[3J\x1b[Hb");
  }
  equal(relocate("a\r\n\x1b[H\x1b[K\r\n\x1b[Kb"), "a\r\n\x1b[1A\r\x1b[K\r\n\x1b[Kb");
});

Deno.test("a line that wraps on the bottom row stays whole", () => {
  const bottom = "\r\n".repeat(4);
  equal(
    relocate(`${bottom}0123456789\r\n\x1b[4;10H9abcdefghij\r\n\x1b[4;10H\x1b[1mjk`),
    `${bottom}0123456789abcdefghij\x1b[1mk`,
  );
  equal(relocate(`${bottom}日本語日本\r\n\x1b[4;9H本語\x1b[4;1H`), `${bottom}日本語日本語\x1b[1A\r`);
  for (const next of ["", "next"]) equal(relocate(`${bottom}0123456789\r\n${next}`), `${bottom}0123456789\r\n${next}`);
});

Deno.test("the log of an older console keeps the lines above a cls, and a wrapped line as it was printed", async () => {
  const cls = `\x1b[H${Array(5).fill("\x1b[K").join("\r\n")}\x1b[3J\x1b[H`;
  const wrapped = "1\r\n2\r\n3\r\n4\r\n0123456789\r\n\x1b[4;10H9abc\r\n";
  const logged = async (painted: string, plain: boolean) =>
    text((await through(bytes(relocate(painted)), { plain, eol: "lf" })).output);
  equal(await logged(wrapped, false), "1\n2\n3\n4\n0123456789abc\n");
  equal(
    await logged(`${OPENING}old\r\n\x1b]0;C:\\a.exe\x07${cls}${wrapped}`, true),
    "old\n1\n2\n3\n4\n0123456789abc\n",
  );
});

Deno.test("the cursor's position is that on the console, and other questions are the terminal's if it sees them", () => {
  const asked = (isUnseen: boolean) => {
    const answers: string[] = [];
    const relocator = new Relocator({ rows: 5, columns: 10 }, (keys) => answers.push(keys), isUnseen);
    return [relocator.push("a\r\nbc\x1b[6n\x1b[5n"), ...answers];
  };
  deepStrictEqual(asked(false), ["a\r\nbc\x1b[5n", "\x1b[2;3R"]);
  deepStrictEqual(asked(true), ["a\r\nbc", "\x1b[2;3R", "\x1b[0n"]);
});

Deno.test("an escape that never ends loses no text", () => {
  for (const text of ["a\x1b[3", "a\x1b]2;title\r\nb", `a\x1b]8;${"x".repeat(9000)}`]) {
    equal(relocate(text, { rows: 5, columns: 10_000 }), text);
  }
});

testIf(
  has("tmux"),
  "a terminal shows the relocated stream below its old text, as it shows the original alone",
  (folder) =>
    inTerminal(folder, async (terminal) => {
      const bars = [1, 2, 3].map((step) => `\x1b[2;7H${step}0%\x1b[4;7H${step}5%\x1b[K`).join("");
      const stream = `${OPENING}pull\r\nfirst\x1b[4;1Hsecond${bars}\x1b[5;1H${"日本".repeat(30)}\x1b[8;1Hdone\r\n`;
      folder.write("original", stream.replace("\x1b[?1004h", ""));
      folder.write("relocated", "old\r\n".repeat(27), relocate(stream, { rows: 30, columns: 100 }));
      await terminal.enter("cat original");
      const expected = await terminal.shows(/^pull[^]*done\n%$/);
      await terminal.enter("cat relocated");
      await until(async () => (await terminal.screen()).endsWith(`old\nold\n${expected}`));
    }),
);
