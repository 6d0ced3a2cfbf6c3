/**
 * A tee that never changes a byte unless asked, and that turns whatever a Windows program wrote into
 * readable text when it is. Run this module for the command; import it for the library.
 *
 * Start with {@linkcode decode} for a string, {@linkcode TranscodeStream} for a stream, and {@linkcode tee} for several
 * outputs. The library needs no permissions. Its WASM core is loaded on first use, which is why every function is
 * asynchronous.
 *
 * @module
 */

export { decode, type DecodeOptions, repair } from "./src/library/decode.ts";
export { detect, inspect } from "./src/library/examine.ts";
export type { ByteInput, Detection, ExamineOptions } from "./src/library/examine.ts";
export type { ByteChunk, ByteSource } from "./src/library/input.ts";
export type { WithShortForms } from "./src/library/options.ts";
export { tee } from "./src/library/tee.ts";
export type { OutputResult, TeeOptions, TeeOutput, TeeResult } from "./src/library/tee.ts";
export { type TranscodeOptions, TranscodeStream } from "./src/library/transcode_stream.ts";
export { ConversionError, DecodeError, EncodeError, OptionError, TeeError } from "./src/text/errors.ts";
export type { Notice } from "./src/text/notice.ts";
export type { ErrorMode, InputOptions, OutputOptions, Patterns } from "./src/text/options.ts";
export type { Confidence, Damage, Report, Run } from "./src/text/report.ts";
export type { StepOptions } from "./src/text/step_options.ts";

if (import.meta.main) await import("./main.ts");
