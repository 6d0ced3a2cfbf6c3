import { deepStrictEqual, equal, ok, rejects } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { type ByteChunk, type ByteSource, decode, detect, inspect, repair, tee, TranscodeStream } from "../../mod.ts";
import { CHUNK_SIZE } from "../../src/io/source.ts";
import { bytes, noise, text, toHex, utf16le } from "../support/bytes.ts";
import { collector } from "../support/collector.ts";

const TEXT = "Größe ändern\r\n";
const WIDE = utf16le(TEXT);
const padded = () => bytes("junk", WIDE, "junk").buffer;

function shared() {
  const buffer = new SharedArrayBuffer(WIDE.length);
  new Uint8Array(buffer).set(WIDE);
  return buffer;
}

async function* each<T>(...chunks: T[]) {
  yield* chunks;
}

const CHUNKS: Record<string, () => ByteChunk> = {
  "an ArrayBuffer": () => WIDE.slice().buffer,
  "a SharedArrayBuffer": shared,
  "a DataView of part of a buffer": () => new DataView(padded(), 4, WIDE.length),
  "a Uint16Array of part of a buffer": () => new Uint16Array(padded(), 4, TEXT.length),
  "a Buffer from Node's pool": () => Buffer.from(TEXT, "utf16le"),
  "a Blob": () => new Blob([WIDE.slice(0, 3), WIDE.slice(3)]),
  "a File": () => new File([WIDE], "name"),
};

const SOURCES: Record<string, () => ByteSource> = {
  ...CHUNKS,
  "an async generator of mixed chunks": () =>
    each<ByteChunk>(WIDE.slice(0, 3).buffer, bytes(), new Blob([WIDE.slice(3, 8)]), WIDE.subarray(8)),
  "a stream of ArrayBuffers": () => ReadableStream.from([WIDE.slice(0, 5).buffer, WIDE.slice(5).buffer]),
  "a Node.js stream": () => Readable.from([Buffer.from(WIDE)]),
};

for (const [name, make] of Object.entries(SOURCES)) {
  Deno.test(`every call takes ${name}`, async () => {
    const raw = collector();
    await tee(make(), [raw.writable]);
    deepStrictEqual([toHex(raw.bytes()), await decode(make()), await repair(make())], [toHex(WIDE), TEXT, TEXT]);
    deepStrictEqual([(await detect(make())).encoding, (await inspect(make())).size], ["utf-16le", WIDE.length]);
  });
}

Deno.test("a TranscodeStream takes every kind of chunk", async () => {
  const chunks = Object.values(CHUNKS).map((make) => make());
  const output = ReadableStream.from(chunks).pipeThrough(new TranscodeStream());
  equal(await new Response(output).text(), TEXT.repeat(chunks.length));
});

Deno.test("a chunk larger than one read arrives whole", async () => {
  const large = noise(2 * CHUNK_SIZE + 1);
  for (const input of [large.buffer, new Blob([large]), each(new Blob([large]))]) {
    const output = collector();
    await tee(input, [output.writable]);
    equal(Buffer.compare(output.bytes(), large), 0);
  }
});

Deno.test("an iterable may fill the same Buffer again and again", async () => {
  async function* reusing() {
    const buffer = Buffer.alloc(2);
    for (const letter of "abc") yield buffer.fill(letter);
  }
  const [raw, decoded] = [collector(), collector()];
  await tee(reusing(), [raw.writable, { writable: decoded.writable, text: true }]);
  deepStrictEqual([text(raw.bytes()), text(decoded.bytes())], ["aabbcc", "aabbcc"]);
});

Deno.test("an abort ends an iterable, and its failure rejects the call", async () => {
  const [controller, ended] = [new AbortController(), Promise.withResolvers<void>()];
  async function* endless() {
    try {
      while (true) yield bytes("line\n");
    } finally {
      ended.resolve();
    }
  }
  const aborting = new WritableStream({ write: () => controller.abort("enough") });
  await rejects(tee(endless(), [aborting], { signal: controller.signal }), (reason) => reason === "enough");
  await ended.promise;

  const failing = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error("lost")) }) };
  await rejects(decode(failing), /lost/);
});

Deno.test("what is not bytes is a TypeError that says what it is", async () => {
  const { writable } = collector();
  const wrong = { "a string": "text", "an array": [65], "undefined": undefined, "a Response": new Response() };
  for (const [name, input] of Object.entries(wrong)) {
    await rejects(tee(input as never, [writable]), new RegExp(`^TypeError: The input must be .*, not ${name}$`));
  }
  ok(!writable.locked);
  await rejects(decode(each("text") as never), /^TypeError: Each chunk .*, not a string$/);
});
