import { deepStrictEqual, equal, ok, rejects } from "node:assert/strict";
import { DecodeError, detect, EncodeError, inspect, OptionError, tee, TranscodeStream } from "../../mod.ts";
import { memory } from "../../src/text/wasm.ts";
import { bytes, noise, text, toHex, utf16le } from "../support/bytes.ts";
import { collector } from "../support/collector.ts";
import { sleep } from "../support/command.ts";
import { split } from "../support/property.ts";
import { inPage, paragraph } from "../support/samples.ts";

const streamOf = (input: Uint8Array, size = Infinity) => ReadableStream.from(split(input, [size]));

function endless() {
  const state = { pulls: 0, cancelled: Promise.withResolvers() };
  const stream = new ReadableStream({
    pull: (controller) => controller.enqueue(bytes(`line number ${state.pulls++}\n`)),
    cancel: state.cancelled.resolve,
  });
  return Object.assign(state, { stream });
}

Deno.test("one failing output leaves the others whole, and shows in the result", async () => {
  const [raw, wide, kept] = [collector(), collector(), collector()];
  const error = new Error("disk full");
  const failing = new WritableStream({ write: () => Promise.reject(error) });
  const { outputs } = await tee(streamOf(bytes("é\nb"), 1), [failing, raw.writable, {
    writable: wide.writable,
    to: "utf-16",
  }, { writable: kept.writable, preventClose: true }]);
  deepStrictEqual(outputs, [{ ok: false, bytesWritten: 0, error }, { ok: true, bytesWritten: 4 }, {
    ok: true,
    bytesWritten: 8,
  }, { ok: true, bytesWritten: 4 }]);
  deepStrictEqual([text(raw.bytes()), toHex(wide.bytes()), raw.closed, kept.closed, kept.writable.locked], [
    "é\nb",
    toHex(utf16le("\ufeffé\nb")),
    true,
    false,
    false,
  ]);
});

Deno.test("under outputError exit, one failure ends all outputs and the input", async () => {
  const [input, other, error] = [endless(), collector(), new Error("no")];
  const { outputs } = await tee(input.stream, [
    new WritableStream({ write: () => Promise.reject(error) }),
    other.writable,
  ], { outputError: "exit" });
  deepStrictEqual([outputs.map(({ ok }) => ok), other.aborted, await input.cancelled.promise], [
    [false, false],
    error,
    error,
  ]);
});

Deno.test("a stalled output holds the input back, and an abort still ends it all", async () => {
  const [input, other, controller] = [endless(), collector(), new AbortController()];
  const stalled = new WritableStream({ write: () => new Promise(() => {}) });
  const copying = tee(input.stream, [{ writable: stalled, text: true }, other.writable], { signal: controller.signal });
  await sleep(100);
  ok(input.pulls < 10);
  controller.abort("enough");
  await rejects(copying, (reason) => reason === "enough");
  deepStrictEqual([await input.cancelled.promise, other.aborted], ["enough", "enough"]);
});

Deno.test("an input that fails rejects the call, after what it gave has been written", async () => {
  const [output, error] = [collector(), new Error("lost")];
  const input = ReadableStream.from((async function* () {
    yield bytes("held back");
    await Promise.reject(error);
  })());
  await rejects(tee(input, [{ writable: output.writable, plain: true }]), error);
  deepStrictEqual([text(output.bytes()), output.aborted], ["held back", error]);
});

Deno.test("a wrong option rejects before any stream is locked", async () => {
  const [input, { writable }] = [streamOf(bytes("x")), collector()];
  await rejects(tee(input, [{ writable, to: "utf-9" }]), OptionError);
  ok(!input.locked && !writable.locked);
  await rejects(new Response(input.pipeThrough(new TranscodeStream({ match: "(" }))).text(), OptionError);
});

Deno.test("strict errors carry the offset, and come after all that went before", async () => {
  for (const [options, type] of [[{ from: "ascii" }, DecodeError], [{ to: "ascii" }, EncodeError]] as const) {
    let seen = "";
    const reading = (async () => {
      for await (
        const part of streamOf(bytes("cafe café\n")).pipeThrough(new TranscodeStream({ ...options, errors: "strict" }))
      ) seen += text(part);
    })();
    await rejects(reading, (error) => error instanceof type && error.offset === 8 && error.encoding === "ascii");
    equal(seen, "cafe caf");
  }
});

Deno.test("a TranscodeStream shows a prompt, and passes a cancel upstream", async () => {
  const cancelled = Promise.withResolvers();
  const input = new ReadableStream({
    start: (controller) => controller.enqueue(inPage("Größe? ", 850)),
    cancel: cancelled.resolve,
  });
  const reader = input.pipeThrough(new TranscodeStream()).getReader();
  for (let seen = ""; seen !== "Größe? ";) seen += text((await reader.read()).value!);
  await reader.cancel("bored");
  equal(await cancelled.promise, "bored");
});

Deno.test("streams that run at once do not disturb each other", async () => {
  const jobs = ([["ru", 866], ["ja", 932], ["pl", 1200], ["el", 737]] as const).map(async ([language, page], index) => {
    const sample = paragraph(language).repeat(3000 * (index + 1));
    const output = streamOf(inPage(sample, page), 999 + 90_000 * index).pipeThrough(
      new TranscodeStream({ to: "utf-32le" }),
    ).pipeThrough(new TranscodeStream({ from: "utf-32le" }));
    ok(await new Response(output).text() === sample, language);
  });
  await Promise.all(jobs);
});

Deno.test("WASM memory is freed after an end, a failure and an abort", async () => {
  const input = bytes(paragraph("de").repeat(4000));
  const round = async () => {
    await tee(streamOf(input), [{ writable: collector().writable, plain: true, match: "." }]);
    await tee(streamOf(input), [{ writable: collector().writable, to: "ascii" }], { errors: "strict" });
    const controller = new AbortController();
    const aborting = new WritableStream({ write: () => controller.abort() });
    await rejects(tee(streamOf(input), [{ writable: aborting, text: true }], { signal: controller.signal }));
    await detect(input);
  };
  for (let warming = 0; warming < 3; warming++) await round();
  const before = memory.buffer.byteLength;
  for (let count = 0; count < 40; count++) await round();
  ok(memory.buffer.byteLength - before < 2 << 20);
});

Deno.test("detect and inspect take bytes or a stream", async () => {
  const mixed = bytes(inPage(paragraph("pl"), 852), utf16le("ok\r\n"));
  const { encoding, confidence, runs } = await detect(streamOf(mixed, 7));
  deepStrictEqual([encoding, confidence, runs.map((run) => run.encoding)], ["852", "high", ["852", "utf-16le"]]);
  deepStrictEqual([(await detect(noise(999))).encoding, (await detect(bytes())).encoding], ["binary", "ascii"]);
  equal((await inspect(mixed)).lineEnds.crlf, 4);
});

Deno.test("an output that is locked or given twice rejects, and leaves the other streams free", async () => {
  const [input, free, locked] = [streamOf(bytes("x")), collector().writable, collector().writable];
  locked.getWriter();
  await rejects(tee(input, [free, locked]), /^TypeError: Output 1 is locked/);
  await rejects(tee(input, [free, { writable: free, text: true }]), /^TypeError: Output 1 .* twice/);
  ok(!input.locked && !free.locked);
});
