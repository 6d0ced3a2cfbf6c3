import { deepStrictEqual, equal, ok, rejects } from "node:assert/strict";
import { decode, DecodeError, detect, type Notice, repair } from "../../mod.ts";
import { bytes, noise, utf16be, utf16le, utf32le } from "../support/bytes.ts";
import { sleep } from "../support/command.ts";
import { inPage, paragraph } from "../support/samples.ts";

Deno.test("decode gives the text of mixed encodings, without BOMs", async () => {
  const input = bytes("\ufeffGröße\n", inPage(paragraph("ru"), 866), utf16le("\ufeff日本 😀\r\n"));
  equal(await decode(input), `Größe\n${paragraph("ru")}日本 😀\r\n`);
  equal(await decode(bytes()), "");
});

Deno.test("decode takes the options for the input and for lines", async () => {
  const input = bytes("\x1b[31mGrÃ¶ÃŸe\x1b[0m\r\n\r\nnoise\r\n");
  equal(await decode(input, { repair: true, plain: true, dropBlank: true, exclude: /^noise/, eol: "lf" }), "Größe\n");
  equal(await decode(inPage("Łódź", 852), { from: "oem", locale: "pl-PL" }), "Łódź");
});

Deno.test("decode escapes, replaces or refuses bytes that are no character, and says so", async () => {
  const [input, notices] = [bytes("a", [0xff], "b"), [] as Notice[]];
  equal(await decode(input, { from: "utf-8", onNotice: (notice) => notices.push(notice) }), "a\\xFFb");
  deepStrictEqual(notices.map(({ kind, offset }) => [kind, offset]), [["undecodable", 1]]);
  equal(await decode(input, { from: "utf-8", errors: "replace" }), "a\ufffdb");
  await rejects(decode(input, { from: "utf-8", errors: "strict" }), { name: "DecodeError", offset: 1 });
});

Deno.test("binary input loses no byte in a string", async () => {
  const [input, kinds] = [noise(999), [] as string[]];
  const escaped = await decode(input, { onNotice: ({ kind }) => kinds.push(kind) });
  const parts = escaped.split(/\\x([0-9A-F]{2})/).map((part, index) => index % 2 ? [parseInt(part, 16)] : part);
  deepStrictEqual([bytes(...parts), kinds, await repair(input)], [input, ["binary"], escaped]);
  ok((await decode(input, { errors: "replace" })).includes("\ufffd"));
  await rejects(
    decode(input, { errors: "strict" }),
    (error) => error instanceof DecodeError && error.encoding === "binary",
  );
});

Deno.test("the string does not depend on how slowly the bytes come", async () => {
  const input = inPage(paragraph("ru"), 866);
  async function* slowly() {
    yield input.subarray(0, 1);
    await sleep(100);
    yield input.subarray(1);
  }
  equal(await decode(slowly()), paragraph("ru"));
});

Deno.test("with detect's label, TextDecoder reads the same text", async () => {
  const pages = [["ru", 866], ["ru", 1251], ["pl", 1250], ["de", 1252], ["ja", 932], ["el", 1253]] as const;
  const inputs = [
    ...pages.map(([language, page]) => inPage(paragraph(language), page)),
    bytes("plain"),
    bytes("Größe"),
  ];
  for (const input of [...inputs, utf16le("Größe\n"), utf16be("Größe\n")]) {
    const { encoding, label } = await detect(input);
    ok(label, encoding);
    equal(new TextDecoder(label).decode(input), await decode(input));
  }
});

Deno.test("there is no label where TextDecoder lacks the encoding", async () => {
  for (const input of [inPage(paragraph("pl"), 852), utf32le("\ufeffGröße\n"), noise(999)]) {
    deepStrictEqual(Object.keys(await detect(input)), ["encoding", "confidence", "runs"]);
  }
});
