// deno-lint-ignore-file no-explicit-any -- these are the calls of JavaScript, which no compiler has checked

import { deepStrictEqual, equal, match, ok, rejects } from "node:assert/strict";
import { decode, detect, inspect, OptionError, repair, tee, TranscodeStream } from "../../mod.ts";
import { isMisspelling } from "../../src/library/options.ts";
import { bytes, noise, text, toHex, utf16le } from "../support/bytes.ts";
import { collector } from "../support/collector.ts";
import { check, fc, through } from "../support/property.ts";

const WIDE = utf16le("\ufeffGröße\r\n");

/** What an output gets of WIDE, once `dress` has put keys around its stream. */
async function written(dress: (writable: WritableStream) => any, options?: any) {
  const output = collector();
  await tee(WIDE, [dress(output.writable)], options);
  return output.bytes();
}
const withKeys = (keys: object, options?: any) => written((writable) => ({ ...keys, writable }), options);
const isUnchanged = (output: Uint8Array, what?: string) => equal(toHex(output), toHex(WIDE), what);
const transcoded = (input: Uint8Array<ArrayBuffer>, options: any) =>
  new Response(new Blob([input]).stream().pipeThrough(new TranscodeStream(options))).bytes();
const optionError = (message: RegExp) => (error: unknown) =>
  error instanceof OptionError && message.test(error.message);

Deno.test("keys of the caller's own leave the bytes alone", async () => {
  const own: object[] = [{ name: "raw" }, { id: 1, next: true, batch: 5, path: "x", col: 3 }, { errors: [] }, {
    constructor: 1,
  }];
  for (const keys of own) isUnchanged(await withKeys(keys), JSON.stringify(keys));
});

Deno.test("a TransformStream, a file and a plain pair of streams get the bytes", async () => {
  const [transform, pair] = [new TransformStream(), new TransformStream()];
  const path = Deno.makeTempFileSync();
  const reading = Promise.all([transform, pair].map(({ readable }) => new Response(readable).bytes()));
  await tee(WIDE, [transform, { writable: pair.writable, readable: pair.readable } as any, await Deno.create(path)]);
  for (const output of [...await reading, Deno.readFileSync(path)]) isUnchanged(output);
  Deno.removeSync(path);
});

Deno.test("an option that is undefined, null or false asks for nothing", async () => {
  for (const key of ["text", "to", "eol", "plain", "dropBlank", "match", "exclude", "timestamp", "from", "repair"]) {
    for (const value of [undefined, null, false]) {
      isUnchanged(await withKeys({ [key]: value }), `${key}: ${value}`);
      equal(text(await withKeys({ [key]: value, bom: false })), "Größe\r\n", `${key}: ${value}`);
    }
  }
  for (const bom of [undefined, null]) isUnchanged(await withKeys({ bom }));
});

Deno.test("inherited keys make no text output, but are defaults for one", async () => {
  const inheriting = (own: object) => written((writable) => ({ __proto__: { eol: "lf" }, ...own, writable }));
  isUnchanged(await inheriting({}));
  equal(text(await inheriting({ text: true })), "Größe\n");

  class Log {
    constructor(readonly writable: WritableStream, readonly plain?: boolean) {}
    text() {}
    match() {}
  }
  isUnchanged(await written((writable) => new Log(writable)));
  equal(text(await written((writable) => new Log(writable, true))), "Größe\r\n");
});

Deno.test("what every object inherits makes no text output", async () => {
  Object.defineProperty(Object.prototype, "eol", { value: "lf", configurable: true, writable: true });
  try {
    isUnchanged(await withKeys({}));
  } finally {
    delete (Object.prototype as any).eol;
  }
});

Deno.test("a misspelt option is refused, with the right one named", async () => {
  const slips = { timestamps: "timestamp", plian: "plain", drop_blank: "dropBlank", BOM: "bom" };
  for (const [typed, meant] of Object.entries(slips)) {
    await rejects(withKeys({ [typed]: true }), optionError(new RegExp(`'${typed}'; did you mean '${meant}'`)));
  }
  await rejects(withKeys({ exlude: /a/ }), optionError(/did you mean 'exclude'/));
  await rejects(withKeys({ EOL: "LF" }), optionError(/did you mean 'eol'/));
  await rejects(withKeys({ text: true }, { form: 850 }), optionError(/did you mean 'from'/));
  await rejects(detect(WIDE, { local: "de" } as any), optionError(/did you mean 'locale'/));
  await rejects(transcoded(WIDE, { error: "strict" }), optionError(/did you mean 'errors'/));
  isUnchanged(await withKeys({}, { form: {}, error: new Error(), local: true }));
});

Deno.test("a short name is misspelt only by a swap, and a long one by any one slip", () => {
  const near = (name: string, keys: string[]) => keys.filter((key) => isMisspelling(key, name));
  deepStrictEqual(near("text", ["Text", "txet", "next", "test", "texts", ""]), ["Text", "txet"]);
  const slips = ["repiar", "repar", "repairs", "repeir"];
  deepStrictEqual(near("repair", [...slips, "repaired", "report"]), slips);
});

Deno.test("an option in the wrong place is refused, unless it is in the right one too", async () => {
  await rejects(withKeys({ from: "850" }), optionError(/'from' .* third argument/));
  await rejects(withKeys({ text: true }, { to: "utf-16" }), optionError(/'to' belongs to an output/));
  for (const both of [{ from: 1200 }, { repair: true }, { locale: "de", text: true }]) {
    equal(text(await withKeys(both, both)), "Größe\r\n");
  }
  isUnchanged(await withKeys({ locale: "de" }, { locale: "de" }));
  isUnchanged(await withKeys({}, { plain: true }));
});

Deno.test("from and to take a code page's number, and timestamp takes true", async () => {
  const oem = bytes("Gr", [0x94, 0xe1], "e");
  deepStrictEqual([await decode(oem, { from: 850 }), await repair(oem, { from: 850 })], ["Größe", "Größe"]);
  equal((await inspect(oem, { from: 437 })).runs[0]!.encoding, "437");
  equal(toHex(await transcoded(oem, { from: 850, to: 1252 })), "4772f6df65");

  const [narrow, timed] = [collector(), collector()];
  await tee(oem, [{ writable: narrow.writable, to: 850 }, { writable: timed.writable, timestamp: true }], {
    from: 850,
  });
  equal(toHex(narrow.bytes()), toHex(oem));
  match(text(timed.bytes()), /^\d{4}-\d\d-\d\dT\S+ Größe$/);
  await rejects(decode(oem, { from: 851 }), optionError(/unknown encoding '851'/));
});

const WRONG_VALUES = {
  from: [true, 8.5, -850, NaN, {}, ["850"]],
  locale: [1031, true, {}],
  repair: ["yes", 1, 0],
  errors: [true, 1, ["strict"]],
  signal: [new AbortController(), true],
  onNotice: ["log", {}],
  text: ["yes", 1],
  to: [true, 850n, Symbol()],
  bom: ["no", 0],
  eol: [true, 10, ["lf"]],
  plain: ["false", 1],
  dropBlank: ["yes", {}],
  ignoreCase: ["i"],
  match: [true, 5, [5], [null], {}, () => true],
  exclude: [true, [["a"]]],
  timestamp: [1, {}, new Date(), ["iso"]],
};

Deno.test("a value of the wrong type is an OptionError that names its option", async () => {
  for (const [key, values] of Object.entries(WRONG_VALUES)) {
    for (const value of values) {
      const [options, namesIt] = [{ [key]: value }, optionError(new RegExp(`\\b${key}\\b`))];
      await rejects(withKeys(options, options), namesIt, `${key}: ${String(value)}`);
      await rejects(transcoded(WIDE, options), namesIt, `${key}: ${String(value)}`);
    }
  }
  await rejects(withKeys({ preventClose: "yes" }), optionError(/'preventClose' must be true or false, not a string/));
  await rejects(withKeys({}, { outputError: "stop" }), optionError(/"warn" or "exit"/));
  for (const call of [decode, detect, inspect, repair]) {
    await rejects(call(WIDE, { locale: 7 } as any), optionError(/'locale' must be a string, not the number 7/));
    await rejects(call(WIDE, "850" as any), optionError(/options must be an object/));
  }
});

Deno.test("whatever the options are, a call succeeds or throws an OptionError", () => {
  const keys = fc.constantFrom(...Object.keys(WRONG_VALUES).filter((key) => key !== "onNotice"));
  const values = fc.oneof(
    fc.anything({ withBigInt: true, withBoxedValues: true, withNullPrototype: true }),
    fc.boolean(),
  );
  return check(fc.asyncProperty(fc.dictionary(keys, values, { maxKeys: 2 }), async (options) => {
    await withKeys(options, options).catch((error) => ok(error instanceof OptionError, error));
  }));
});

Deno.test("outputs that are no streams are refused", async () => {
  await rejects(tee(WIDE, collector().writable as any), optionError(/must be an array, not a WritableStream/));
  for (const output of [null, "log.txt", {}, { writable: "log.txt" }]) {
    await rejects(tee(WIDE, [output as any]), optionError(/output 0 must be a WritableStream/));
  }
});

Deno.test("errors and notices name the library's options, and none of the command's flags", async () => {
  const messageOf = (options: any) =>
    transcoded(WIDE, options).then(String, ({ message, stack }) => {
      ok(stack.includes(message));
      return message;
    });
  match(await messageOf({ from: "oem" }), /with 'locale', such as locale: "de-DE"$/);
  match(await messageOf({ to: 850, bom: true }), /leave out 'bom'$/);
  equal(await messageOf({ from: "utf-88" }), "unknown encoding 'utf-88'; did you mean 'utf-8'?");
  equal(await messageOf({ to: "nothing like it" }), "unknown encoding 'nothing like it'");
  match(await messageOf({ to: "same" }), /^the encoding 'same' needs the command's --in-place or .* --check$/);
  match(await messageOf({ match: "it's --from -a (" }), /^invalid regular expression 'it's --from -a \(': /);

  await rejects(detect(WIDE, { from: "oem" } as any), optionError(/with 'locale'/));

  const noticeOf = async (input: Uint8Array, options = {}) => (await through(input, options)).notices[0]!.message;
  match(await noticeOf(bytes([0xe8, 10])), / with from: "\S+" and .*; for a mixed log, try 'locale'$/);
  match(await noticeOf(bytes("PK\x03\x04", noise(900))), /; 'from' would decode it/);
  match(await noticeOf(bytes("a\x1b]0;never closed\n"), { plain: true }), /, and 'plain' dropped/);
});

Deno.test("decode refuses every option that it lacks", async () => {
  for (const key of ["encoding", "to", "fatal"]) {
    await rejects(decode(WIDE, { [key]: "850" }), optionError(new RegExp(`no option '${key}'; it has from,`)));
  }
});

Deno.test("repair can be given to map as it is", async () => {
  deepStrictEqual(await Promise.all(["cafÃ©", "Ã¼ber"].map(repair as any)), ["café", "über"]);
});
