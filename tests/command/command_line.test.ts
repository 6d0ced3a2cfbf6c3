/** The commands that tee prints are quoted so that each shell gives back the words. */

import { deepStrictEqual } from "node:assert/strict";
import { shellWord } from "../../src/cli/arguments/command_line.ts";
import { posixTest } from "../support/command.ts";

posixTest("bash reads every word as it was", async (folder) => {
  const words = ["a b", "it's", '"$x"', "{a,b}", "~", "#", "*", "a\nb", "", "--timestamp=%F %T", "\\", "größe", "!"];
  const { stdout } = await folder.bash(`printf '%s\\0' ${words.map((word) => shellWord(word, "posix")).join(" ")}`);
  deepStrictEqual(stdout.split("\0").slice(0, -1), words);
});

Deno.test("on Windows a word is quoted alike for both shells, unless they would read that differently", () => {
  const cases = [
    ["C:\\logs\\größe.txt", "C:\\logs\\größe.txt", "C:\\logs\\größe.txt"],
    ["it's a, b", `"it's a, b"`, `"it's a, b"`],
    ["-Dx.y", '"-Dx.y"', '"-Dx.y"'],
    ["$x's", `"$x's"`, "'$x''s'"],
    ['say "hi"', '"say ""hi"""', `'say "hi"'`],
    ["a dir\\", '"a dir\\\\"', "'a dir\\'"],
    ["a%b%c", '"a"^%"b"^%"c"', '"a%b%c"'],
  ];
  deepStrictEqual(cases.map(([word]) => [word, shellWord(word!, "cmd"), shellWord(word!, "powershell")]), cases);
});
