/** Node.js streams as outputs. tests/runtimes has the same under Node.js itself. */

import { deepStrictEqual, equal, match, ok, rejects } from "node:assert/strict";
import { Writable } from "node:stream";
import { tee } from "../../mod.ts";
import { bytes, text, toHex, utf16le } from "../support/bytes.ts";

const WIDE = utf16le("\ufeffGröße\r\n");

function recorder(failure?: Error) {
  const parts: Uint8Array[] = [];
  const stream = new Writable({ write: (part, _, done) => (parts.push(part), queueMicrotask(() => done(failure))) });
  return { stream, bytes: () => bytes(...parts) };
}

Deno.test("a Writable gets bytes or text, and has finished when the call resolves", async () => {
  const [raw, log] = [recorder(), recorder()];
  const { outputs } = await tee(WIDE, [raw.stream, { writable: log.stream, eol: "lf" }]);
  deepStrictEqual([toHex(raw.bytes()), text(log.bytes())], [toHex(WIDE), "Größe\n"]);
  deepStrictEqual(outputs, [{ ok: true, bytesWritten: 16 }, { ok: true, bytesWritten: 8 }]);
  ok(raw.stream.writableFinished && log.stream.writableFinished);
});

Deno.test("preventClose leaves a Writable open, and with no listener of tee's", async () => {
  const log = recorder();
  for (const line of ["a", "b"]) await tee(bytes(line), [{ writable: log.stream, text: true, preventClose: true }]);
  const listeners = ["error", "close"].flatMap((event) => log.stream.listeners(event));
  deepStrictEqual([text(log.bytes()), log.stream.writableEnded, listeners], ["ab", false, []]);
});

Deno.test("a Writable that fails, at any time, shows in its result alone", async () => {
  const failure = new Error("disk full");
  const [good, kept, early, closed] = [recorder(), recorder(failure), recorder(), recorder()];
  const late = new Writable({ write: (_, __, done) => done(), final: (done) => done(failure) });
  closed.stream.destroy();
  const copying = tee(WIDE, [
    { writable: good.stream, text: true },
    { writable: kept.stream, preventClose: true },
    early.stream,
    late,
    closed.stream,
  ]);
  early.stream.destroy(failure);
  const errors = (await copying).outputs.map(({ error }) => error);
  deepStrictEqual([text(good.bytes()), errors.slice(0, 4)], ["Größe\r\n", [undefined, failure, failure, failure]]);
  match(`${errors[4]}`, /closed early/);
});

Deno.test("a stalled Writable holds the input back, and an abort destroys it", async () => {
  let pulled = 0;
  async function* endless() {
    while (true) yield bytes(`${pulled++}`);
  }
  const controller = new AbortController();
  const stalled = new Writable({ write: () => void setTimeout(() => controller.abort(new Error("enough")), 20) });
  await rejects(tee(endless(), [stalled], { signal: controller.signal }), /enough/);
  ok(stalled.destroyed && pulled < 5);
});

Deno.test("a Writable that is given twice is refused", async () => {
  const { stream } = recorder();
  await rejects(tee(WIDE, [stream, { writable: stream }]), TypeError);
  equal(stream.writableEnded, false);
});
