/** `decode` and `repair`: the calls that give a string. */

import { DecodeError, OptionError } from "../text/errors.ts";
import type { OutputOptions } from "../text/options/given.ts";
import { readThrough } from "./copy_input.ts";
import { type ExamineOptions, readExamineOptions } from "./examine.ts";
import type { ByteSource } from "./input.ts";
import { CALL_RULES, readOptions, setEntries, STEP_RULES, type WithShortForms } from "./options.ts";
import type { TeeOptions } from "./types.ts";

/** Options for {@linkcode decode}: those of a {@linkcode TranscodeStream}, without `to` and `bom`. */
export interface DecodeOptions extends Omit<TeeOptions, "outputError">, Omit<OutputOptions, "text" | "to" | "bom"> {}

const DECODE_RULES = { ...CALL_RULES, ...STEP_RULES };

async function* inTurn(parts: Uint8Array[]): AsyncGenerator<Uint8Array> {
  yield* parts;
}

async function stringFrom(input: ByteSource, options: DecodeOptions): Promise<string> {
  const parts: Uint8Array[] = [];
  const notices = await readThrough(input, options, options, (part) => parts.push(part));
  const binary = notices.find(({ kind }) => kind === "binary");
  // Binary data has come through unchanged. A string cannot hold that, so `errors` decides about what is not UTF-8.
  if (binary) {
    const [{ errors, signal }, { offset = 0 }] = [options, binary];
    if (errors === "strict") throw new DecodeError(`the input is binary from offset ${offset}`, offset, "binary");
    return stringFrom(inTurn(parts), { from: "utf-8", errors, signal });
  }
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return parts.map((part) => decoder.decode(part, { stream: true })).join("") + decoder.decode();
}

/**
 * Gives the text of bytes in any encoding, or in several. BOMs are dropped, and line ends stay as they are.
 *
 * Bytes that are no character become `\xNN`, unless `errors` says otherwise. That holds for binary input too, which is
 * read as UTF-8.
 *
 * @example "Größe" in the German OEM page, and then in UTF-16
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * equal(await decode(new Uint8Array([0x47, 0x72, 0x94, 0xe1, 0x65]), { from: 850 }), "Größe");
 * equal(await decode(new Uint16Array([0xfeff, 0x47, 0x72, 0xf6, 0xdf, 0x65])), "Größe");
 * ```
 */
export async function decode(input: ByteSource, options: WithShortForms<DecodeOptions> = {}): Promise<string> {
  const checked = readOptions<DecodeOptions>(options, DECODE_RULES);
  // Other decoders have options such as `encoding` and `fatal`, which must not do nothing in silence.
  const [unknown] = setEntries(options ?? {}).find(([key]) => !Object.hasOwn(DECODE_RULES, key)) ?? [];
  if (unknown !== undefined) {
    throw new OptionError(`decode() has no option '${unknown}'; it has ${Object.keys(DECODE_RULES).join(", ")}`);
  }
  return await stringFrom(input, checked);
}

/**
 * Undoes earlier wrong decoding. Bytes are decoded first. Text that is right comes back as it is.
 *
 * @example
 * ```ts
 * import { equal } from "node:assert/strict";
 *
 * equal(await repair("Die Gr├Â├ƒe ist ung├╝ltig."), "Die Größe ist ungültig.");
 * equal(await repair("Die Größe ist gültig."), "Die Größe ist gültig.");
 * ```
 */
export async function repair(
  input: string | ByteSource,
  options: WithShortForms<ExamineOptions> = {},
): Promise<string> {
  const checked = { ...readExamineOptions(options), repair: true };
  if (typeof input !== "string") return await stringFrom(input, checked);
  return await stringFrom(new TextEncoder().encode(input), { ...checked, from: "utf-8" });
}
