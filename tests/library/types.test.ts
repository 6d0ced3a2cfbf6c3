/**
 * Code as it was written against the first release. That it compiles is most of the test: a type that users can name
 * must not grow wider, and a result must not need a new field.
 */

import { deepStrictEqual } from "node:assert/strict";
import { detect, inspect, repair, tee, TranscodeStream } from "../../mod.ts";
import type { ByteInput, Detection, ExamineOptions, TeeOptions, TeeOutput, TranscodeOptions } from "../../mod.ts";
import { bytes } from "../support/bytes.ts";

Deno.test("the types of the first release still fit", async () => {
  const examine: ExamineOptions = { from: "850" };
  const transcode: TranscodeOptions = { ...examine, to: "utf-8", timestamp: undefined };
  const names: (string | undefined)[] = [examine.from, transcode.from, transcode.to, transcode.timestamp];
  const streamOf = (input: ByteInput) => input instanceof Uint8Array ? ReadableStream.from([input]) : input.tee()[0];
  const stream: TransformStream<Uint8Array, Uint8Array> = new TranscodeStream(transcode);
  const fallback: Detection = { encoding: "ascii", confidence: "certain", runs: [] };

  const copy: (input: ReadableStream<Uint8Array>, outputs: TeeOutput[], options: TeeOptions) => Promise<unknown> = tee;
  const calls: ((input: ByteInput, options: ExamineOptions) => Promise<unknown>)[] = [detect, inspect, repair];
  await Promise.all(calls.map((call) => call(bytes([0x82]), examine)));

  const [, text] = await Promise.all([
    copy(streamOf(bytes([0x82])), [{ writable: stream.writable }], examine),
    new Response(stream.readable).text(),
  ]);
  deepStrictEqual([text, names[0], fallback.label], ["é", "850", undefined]);
});
