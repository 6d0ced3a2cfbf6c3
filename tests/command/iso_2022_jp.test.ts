import { deepStrictEqual, equal, match } from "node:assert/strict";
import { bytes, text } from "../support/bytes.ts";
import { test } from "../support/command.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";

const [KANJI, ASCII] = ["\x1b$B", "\x1b(B"];

test("ISO-2022-JP is read with its colours", async ({ tee }) => {
  const input = `${KANJI}F|\x1b[31mK\\${ASCII}\x1b[0m \x1b(I12\x1b(J\\${ASCII}\r\n`;
  const { stdout, stderr } = await tee(["--from", "iso-2022-jp"], input);
  deepStrictEqual([stdout, stderr], ["日\x1b[31m本\x1b[0m ｱｲ¥\r\n", ""]);
});

test("ISO-2022-JP is back in ASCII at a line end, before an escape and at the end", async (folder) => {
  const { stderr } = await folder.tee(["--from", "utf-8", "--to", "iso2022_jp", "out"], "日\n日é本");
  equal(folder.text("out"), `${KANJI}F|${ASCII}\n${KANJI}F|${ASCII}\\u{E9}${KANJI}K\\${ASCII}`);
  match(stderr, /1 character not in iso-2022-jp/);
});

test("ISO-2022-JP is back in ASCII after a line step and after a strict stop", async (folder) => {
  await folder.tee(["--to", "50220", "--plain", "held"], "日本");
  equal(folder.text("held"), `${KANJI}F|K\\${ASCII}`);
  for (const input of [bytes("日é"), bytes("日", [0xff])]) {
    const { code } = await folder.tee(["--from", "utf-8", "--errors", "strict", "--to", "50220", "out"], input);
    deepStrictEqual([code, folder.text("out")], [1, `${KANJI}F|${ASCII}`]);
  }
});

test("half a character or an unknown set in ISO-2022-JP is reported", async ({ tee }) => {
  for (const [input, output] of [[`${KANJI}F|K`, "日\\x4B"], ["\x1b$AVP", "\\x1B$AVP"]] as const) {
    const { stdout, stderr } = await tee(["--from", "iso-2022-jp"], input);
    equal(stdout, output);
    match(stderr, /1 byte/);
  }
});

Deno.test("ISO-2022-JP converts the same however the input is split", () => {
  const pieces = [KANJI, ASCII, "\x1b$@", "\x1b(J", "\x1b(I", "\x1b[1m", "\x1b]0;", ..."\x1b\x07$(JF|\\ \n日本¥é"];
  return check(
    fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { size: "medium" }), chunkSizes, async (parts, sizes) => {
      for (const options of [{ from: "iso-2022-jp" }, { from: "utf-8", to: "iso-2022-jp" }]) {
        const [whole, split] = await Promise.all(
          [[Infinity], sizes].map((it) => through(bytes(...parts), options, it)),
        );
        equal(text(split!.output), text(whole!.output));
      }
    }),
  );
});
