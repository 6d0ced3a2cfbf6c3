/** `inspect` and `detect`: questions about bytes that are answered as a whole. */

import type { Confidence, Report, Run } from "../text/decode/report.ts";
import type { InputOptions } from "../text/options/given.ts";
import { readThrough } from "./copy_input.ts";
import { type ByteSource, savedInput } from "./input.ts";
import { holdUntil } from "./node_streams.ts";
import { CALL_RULES, readOptions, type WithShortForms } from "./options.ts";
import type { TeeOptions } from "./types.ts";
import { rewordingErrors } from "./wording.ts";

/** Options for {@linkcode detect}, {@linkcode repair} and {@linkcode inspect}. */
export interface ExamineOptions extends Pick<InputOptions, "from" | "locale">, Pick<TeeOptions, "signal"> {}

/** The two commonest forms of a {@linkcode ByteSource}. */
export type ByteInput = Uint8Array | ReadableStream<Uint8Array>;

/** What {@linkcode detect} resolves to. */
export interface Detection {
  /** The encoding of most of the bytes: a name that `from` accepts, or `"binary"`. */
  encoding: string;
  /** The name under which `TextDecoder` knows that encoding. Missing if it does not, as for most OEM pages. */
  label?: string;
  /** How clearly it won. */
  confidence: Confidence;
  /** The first 200 stretches in one encoding. More than one means that the input is mixed. */
  runs: Run[];
}

/** A number is passed over, since `files.map(detect)` gives each call an index in place of options. */
export function readExamineOptions(given: unknown): TeeOptions {
  return readOptions(typeof given === "number" ? {} : given, CALL_RULES);
}

async function report(input: ByteSource, given: unknown, repair: boolean): Promise<Report> {
  const options = readExamineOptions(given);
  const loading = Promise.all([import("../text/decode/inspector.ts"), import("../text/core.ts"), savedInput(input)]);
  const [{ Inspector }, { resolveDecoding }, saved] = await holdUntil(input, loading);
  const decoding = rewordingErrors(() => resolveDecoding({ ...options, repair }));
  const inspector = new Inspector({ ...decoding, saved });
  try {
    await readThrough(input, undefined, options, (bytes) => inspector.push(bytes));
    return inspector.report();
  } finally {
    inspector.free();
  }
}

/**
 * Reports on the encodings, BOMs, line ends and damage in the input, in bounded memory.
 *
 * @example
 * ```ts
 * import { deepStrictEqual, equal } from "node:assert/strict";
 *
 * const report = await inspect(new TextEncoder().encode("GrÃ¶ÃŸe\r\n"));
 *
 * equal(report.damage[0]?.cause, "utf-8 was read as 1252");
 * deepStrictEqual(report.fixOptions, ["--repair"]);
 * ```
 */
export function inspect(input: ByteSource, options: WithShortForms<ExamineOptions> = {}): Promise<Report> {
  return report(input, options, true);
}

/**
 * Says which encoding the input is in.
 *
 * @example "Ошибка" in the Russian OEM page
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * const { encoding, label } = await detect(new Uint8Array([0x8e, 0xe8, 0xa8, 0xa1, 0xaa, 0xa0]));
 *
 * equal(encoding, "866");
 * equal(label, "ibm866");
 * ```
 */
export async function detect(input: ByteSource, options: Omit<ExamineOptions, "from"> = {}): Promise<Detection> {
  const { encodings, runs } = await report(input, options, false);
  const encoding = encodings[0]?.encoding ?? "ascii";
  const confidence = runs.find((run) => run.encoding === encoding)?.confidence ?? "certain";
  const { findEncoding, webLabel } = await import("../text/encodings/names.ts");
  const named = findEncoding(encoding);
  const label = named && webLabel(named.page);
  return { encoding, ...label && { label }, confidence, runs };
}
