/** Reads the outputs that a caller passed to `tee`, and decides which of them asked for text. */

import { OptionError } from "../text/errors.ts";
import type { InputOptions, OutputOptions } from "../text/options/given.ts";
import { isNodeWritable, type NodeWritable } from "./node_streams.ts";
import { INPUT_RULES, OUTPUT_RULES, readOptions, setEntries, TEXT_RULES } from "./options.ts";
import { describeValue, isObject } from "./values.ts";

type Stream = WritableStream<Uint8Array> | NodeWritable;

export interface CheckedOutput {
  writable: Stream;
  preventClose?: boolean;
  /** Undefined for an output that gets the bytes unchanged. */
  text?: OutputOptions;
}

function isStream(value: unknown): value is Stream {
  return isObject(value) && "getWriter" in value || isNodeWritable(value);
}

/** As on the command line, `from`, `fromEol` and `repair` imply text. Inherited keys never do: nobody asked for those. */
function asksForText(output: object): boolean {
  return setEntries(output).some(([key, value]) =>
    Object.hasOwn(TEXT_RULES, key) ||
    (key === "from" || key === "fromEol" || key === "repair") && INPUT_RULES[key].accepts(value)
  );
}

/** One object may be spread into both places. An option that stands in the wrong place alone would do nothing. */
function refuseMisplaced(outputs: readonly object[], options: object): void {
  for (const [key, value] of outputs.flatMap(setEntries)) {
    const isInputOption = Object.hasOwn(INPUT_RULES, key) && INPUT_RULES[key as keyof InputOptions].accepts(value);
    if (isInputOption && value !== Reflect.get(options, key)) {
      throw new OptionError(`the option '${key}' holds for all outputs; give it in the third argument of tee()`);
    }
  }
  // A program that adds its text outputs only at times may pass the same options without them.
  if (!outputs.some(asksForText)) return;
  for (const [key] of setEntries(options)) {
    if (Object.hasOwn(OUTPUT_RULES, key) && !outputs.some((output) => key in output)) {
      throw new OptionError(`the option '${key}' belongs to an output; give it as { writable, ${key}: ... }`);
    }
  }
}

function readOutput(output: unknown, index: number): CheckedOutput {
  if (isStream(output)) return { writable: output };
  if (!isObject(output) || !("writable" in output) || !isStream(output.writable)) {
    throw new OptionError(`output ${index} must be a WritableStream or a Node.js Writable, or have one as 'writable'`);
  }
  const { preventClose, ...text } = readOptions(output, OUTPUT_RULES);
  return { writable: output.writable, preventClose, text: asksForText(output) ? text : undefined };
}

/** `options` is the third argument of `tee`, as it was passed. */
export function readOutputs(outputs: unknown, options: object): CheckedOutput[] {
  if (!Array.isArray(outputs)) throw new OptionError(`the outputs must be an array, not ${describeValue(outputs)}`);
  const checked = Array.from(outputs, readOutput);
  refuseMisplaced(outputs.filter((output) => !isStream(output)), options);
  return checked;
}

/** Finding this out half way through locking them would leave the others locked for good. */
export function refuseLocked(outputs: readonly CheckedOutput[]): void {
  const seen = new Set<Stream>();
  outputs.forEach(({ writable }, index) => {
    if (Reflect.get(writable, "locked") || seen.has(writable)) {
      throw new TypeError(`Output ${index} is locked, or is given twice`);
    }
    seen.add(writable);
  });
}
