import { deepStrictEqual, doesNotMatch, equal, match } from "node:assert/strict";
import { bytes } from "../support/bytes.ts";
import { testCases } from "../support/cases.ts";
import { type Folder, has, IS_WINDOWS, test, testIf, until } from "../support/command.ts";
import { inTerminal } from "../support/terminal.ts";

testCases("real-repair");
testCases("whole-repair");

const GARBLED = "Die Gr├Â├ƒe\nist ung├╝ltig\nok\n";

/** What tee says on a terminal for each of these inputs. */
async function messagesOnTerminal(folder: Folder, options: string, inputs: string[]) {
  const messages: string[][] = [];
  await inTerminal(folder, async (terminal) => {
    for (const [index, input] of inputs.entries()) {
      folder.write("in", input);
      await terminal.enter(`clear; tee ${options} <in >out; echo done$((${index}))`);
      await terminal.shows(`done${index}`);
      messages.push((await terminal.screen("-J")).match(/^tee: .*/gm) ?? []);
    }
  });
  return messages;
}

const terminalTest = (name: string, body: (folder: Folder) => Promise<void>) =>
  testIf(!IS_WINDOWS && has("tmux"), name, body);

terminalTest("on a terminal, --repair ends with what it mended and what it left", async (folder) => {
  deepStrictEqual(await messagesOnTerminal(folder, "--repair", [`${GARBLED}itã¢â‚¬â„¢s\n`, GARBLED, "Größe\n"]), [
    ["tee: --repair mended 2 lines (utf-8 was read as 850); 1 line stays garbled"],
    ["tee: --repair mended 2 lines (utf-8 was read as 850)"],
    ["tee: --repair found nothing to repair"],
  ]);
});

terminalTest("on a terminal, -t says once that the start of the input is garbled", async (folder) => {
  const inputs = [GARBLED.repeat(5000), "Gr\ufffd\ufffde\n", "Größe\n", "plain line\n".repeat(7000) + GARBLED];
  const [garbled, ruined, ...quiet] = await messagesOnTerminal(folder, "-t", inputs);
  deepStrictEqual([garbled!.length, ruined!.length, quiet], [1, 1, [[], []]]);
  match(garbled![0]!, /utf-8 was read as 850.*--stderr --run.*--repair/);
  match(ruined![0]!, /beyond what --repair can mend.*--stderr --run/);
  equal(folder.text("out"), inputs.at(-1));
});

terminalTest("that notice does not advise --run to those who used it", async (folder) => {
  deepStrictEqual(await messagesOnTerminal(folder, "-t --run cat", [GARBLED]), [
    ["tee: the input is garbled: utf-8 was read as 850; --repair mends it"],
  ]);
});

test("with no terminal, only lost characters are worth a word", async ({ tee }) => {
  for (const option of ["-t", "--repair"]) equal((await tee([option], bytes(GARBLED))).stderr, "");
  const { stderr, code } = await tee(["--repair"], bytes("鏂囦欢淇濆瓨鍟?ok\n鎴愬姛鍟?ok\n"));
  match(stderr, /^tee: .* in 2 places.*\n$/);
  doesNotMatch(stderr, /mended/);
  equal(code, 0);
});

test("a line that waits for more evidence is shown when the input pauses", async (folder) => {
  const running = folder.start(["--repair", "out"]);
  await running.write("Pel nehat dîtin\nGrÃ¶ÃŸe? ");
  await until(() => running.stdout === "Pel nehat dîtin\nGröße? ");
  equal((await running.finish()).code, 0);
});
