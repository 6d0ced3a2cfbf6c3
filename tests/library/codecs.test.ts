import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { decode, encode } from "../../scripts/convert.ts";
import { ENCODINGS } from "../../src/text/encodings/names.ts";
import { bytes, fromHex, text, toHex, utf16be, utf16le } from "../support/bytes.ts";
import { check, chunkSizes, fc, through } from "../support/property.ts";
import { paragraph, SAMPLES } from "../support/samples.ts";

const NAMES = ENCODINGS.map(({ names }) => names[0]!);
const anyText = fc.array(
  fc.oneof(fc.constantFrom(...Object.keys(SAMPLES).map(paragraph)), fc.string({ unit: "binary" })),
).map((parts) => parts.join(""));

Deno.test("a named encoding decodes the same however the input is split", () =>
  check(
    fc.asyncProperty(
      fc.constantFrom(...ENCODINGS),
      anyText,
      fc.uint8Array(),
      chunkSizes,
      async ({ names, page }, sample, junk, sizes) => {
        const encoded = encode(sample, page, "replace")!;
        const input = bytes(encoded, junk, encoded);
        deepStrictEqual(await through(input, { from: names[0] }, sizes), await through(input, { from: names[0] }));
      },
    ),
    400,
  ));

Deno.test("a named encoding encodes the same however the input is split", () =>
  check(fc.asyncProperty(fc.constantFrom(...NAMES), anyText, chunkSizes, async (to, sample, sizes) => {
    deepStrictEqual(
      await through(bytes(sample), { from: "utf-8", to }, sizes),
      await through(bytes(sample), { from: "utf-8", to }),
    );
  })));

// A kernel needs a whole vector, so input that comes a byte at a time meets only the plain code.
const plainly = async (input: Uint8Array, options: { from: string; to?: string }) =>
  (await through(input, options, [1])).output;

Deno.test("the UTF-16 kernels agree with the plain code and with V8 at every alignment", async () => {
  for (const run of ["ascii only", "привет, é", "日本語\u07ff\u0800\uffff\ud7ff", "a😀я語", "\x7f\x80"]) {
    for (let shift = 0; shift < 34; shift++) {
      const sample = "x".repeat(shift) + run.repeat(12);
      for (const [name, encoded] of [["utf-16le", utf16le(sample)], ["utf-16be", utf16be(sample)]] as const) {
        equal(decode(encoded, { from: name }), sample);
        equal(toHex((await through(bytes(sample), { from: "utf-8", to: name })).output), toHex(encoded));
        if (shift > 0) continue;
        equal(text(await plainly(encoded, { from: name })), sample);
        equal(toHex(await plainly(bytes(sample), { from: "utf-8", to: name })), toHex(encoded));
      }
    }
  }
});

Deno.test("the page kernels agree with the plain code for every byte at every alignment", async () => {
  const all = Array.from({ length: 256 }, (_, byte) => byte);
  const sparse = all.flatMap((byte) => [byte, ...bytes("seventeen letters")]);
  const repeated = all.flatMap((byte) => Array(17).fill(byte).fill(0x20, 5, 6));
  const input = bytes(all, sparse, repeated);
  for (const from of ENCODINGS.filter(({ kind }) => !kind.startsWith("Unicode")).map(({ names }) => names[0]!)) {
    const expected = text(await plainly(input, { from }));
    for (let shift = 0; shift < 17; shift++) {
      ok(decode(bytes("x".repeat(shift), input), { from }) === "x".repeat(shift) + expected, `${from} at ${shift}`);
    }
  }
});

Deno.test("the UTF-8 validator finds each kind of fault at every alignment", () => {
  const faults = [
    "80",
    "bf80",
    "c080",
    "c1bf",
    "c2",
    "c2c2",
    "e080",
    "e09f80",
    "e0a0",
    "eda080",
    "efbb",
    "f08f8080",
    "f4908080",
    "f5",
    "ff",
    "c28080",
    "e0a08080",
    "efbbbf",
    "ed9fbf",
  ];
  for (const filler of ["a", "я", "語"]) {
    for (const fault of faults) {
      for (let shift = 0; shift < 70; shift++) {
        const input = bytes("x".repeat(shift % 3), filler.repeat(shift), fromHex(fault), filler.repeat(40));
        equal(
          decode(input, { from: "utf-8", errors: "replace" }),
          new TextDecoder().decode(input),
          `${fault} at ${shift}`,
        );
      }
    }
  }
});

const mappings = Deno.env.get("TEE_MAPPINGS");

Deno.test("every code of the Windows tables, in the ICU folder that TEE_MAPPINGS names", { ignore: !mappings }, () => {
  const names = [...Deno.readDirSync(mappings!)].map(({ name }) => name).filter((name) => name.endsWith(".ucm"));
  equal(names.length, 31);
  for (const name of names) {
    const from = name.split("-")[1]!;
    const rows = [...Deno.readTextFileSync(`${mappings}/${name}`).matchAll(/^<U(\w+)> (\S+) \|(\d)/gm)]
      .map(([, code, hex, kind]) => ({
        character: String.fromCodePoint(parseInt(code!, 16)),
        hex: hex!.replaceAll("\\x", ""),
        kind,
      }));
    const joined = (kinds: string) => {
      const chosen = rows.filter(({ kind }) => kinds.includes(kind!));
      return [
        chosen.map(({ character }) => character).join(""),
        fromHex(chosen.map(({ hex }) => hex).join("")),
      ] as const;
    };
    const [[readable, codes], [writable, written], [bestFit]] = [joined("03"), joined("0"), joined("1")];
    ok(decode(codes, { from }) === readable, `${from} decodes`);
    ok(toHex(encode(writable, Number(from))!) === toHex(written), `${from} encodes`);
    equal(text(encode(bestFit, Number(from), "replace")!), "?".repeat(bestFit.length), `${from} has no best fit`);
  }
});
