/** What becomes of the characters that the output's encoding lacks. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { bytes, text, toHex } from "../support/bytes.ts";
import { test, until } from "../support/command.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";

const NAMES = {
  1250: "Příliš žluťoučký kůň",
  1251: "Йошкар-Ола, ёж",
  1253: "Μαΐου ώρα",
  1256: "آب أحمد",
  932: "ガイドブック.pdf",
  949: "한글 파일",
  "iso-2022-jp": "ガイド aパン",
};

Deno.test("a name that macOS took apart is encoded as if it were whole, however reads split it", async () => {
  for (const [to, name] of Object.entries(NAMES)) {
    const whole = await through(bytes(name), { from: "utf-8", to });
    for (const size of [1, 2, 5, Infinity]) {
      deepStrictEqual(await through(bytes(name.normalize("NFD")), { from: "utf-8", to }, [size]), whole, to);
    }
  }
});

test("an accent stays apart where the encoding has it, or lacks the pair", async ({ tee }) => {
  const written = async (to: string, input: string) => (await tee(["--from=utf-8", `--to=${to}`], input)).raw;
  equal(toHex(await written("1258", "e\u0301 e\u0323\u0302")), "65ec20eaf2");
  equal(toHex(await written("utf-16le", "e\u0301")), "65000103");
  equal(text(await written("1252", "c\u030c e\u0304\u0301")), "c\\u{30C} e\\u{304}\\u{301}");
});

test("a letter waits for its accent only until the input pauses", async (folder) => {
  const running = folder.start(["--to=1252"]);
  await running.write("Name");
  await until(() => running.stdout === "Name");
  equal((await running.finish()).stdout, "Name");
});

test("a letter that had to wait is still reported at its own offset", async ({ tee }) => {
  match((await tee(["--from=utf-8", "--to=1252", "--errors=strict"], "abcЖ")).stderr, /U\+0416 at offset 3/);
});

test("translit writes the nearest characters, and warns once", async ({ tee }) => {
  const input = "Łódź Straße ﬁ 1½ ≠ ≮ ├─ Жук ώρα e\u0301\u200d 語 한 ™";
  const { code, stdout, stderr } = await tee(["--from=utf-8", "--to=ascii", "--errors=translit"], input);
  deepStrictEqual([code, stdout], [0, "Lodz Strasse fi 1 1/2 != ? +- Zhuk ora e ? ? (TM)"]);
  match(stderr, /^tee: \d+ characters not in [^\n]* nearest[^\n]*U\+0141 at offset 0\n$/);
});

test("translit keeps as much of a letter as the page has", async ({ tee }) => {
  equal(toHex((await tee(["--from=utf-8", "--to=1252", "--errors=translit"], "éệ")).raw), "e9ea");
  equal(toHex((await tee(["--from=utf-8", "--to=1258", "--errors=translit"], "ệ")).raw), "eaf2");
});

test("drop goes on after a stretch of which nothing is left", async ({ tee }) => {
  const { stdout, stderr } = await tee(["--from=utf-8", "--to=ascii", "--errors=drop"], `a${"語".repeat(1 << 20)}b`);
  equal(stdout, "ab");
  match(stderr, /^tee: 1048576 characters not in [^\n]* left out/);
});

Deno.test("letters and marks in any order give the same bytes however reads split", () => {
  const input = fc.array(fc.constantFrom(..."eか \u1112\u1161\u11ab\u0301\u0301\u0302\u3099\u200d"), {
    size: "medium",
  });
  const to = fc.constantFrom("1252", "1258", "949", "iso-2022-jp");
  return check(fc.asyncProperty(input, to, chunkSizes, async (chars, to, sizes) => {
    const written = async (sizes?: number[]) => (await through(bytes(...chars), { from: "utf-8", to }, sizes)).output;
    deepStrictEqual(await written(sizes), await written());
  }));
});
