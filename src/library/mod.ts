/** The library without the command: what the npm package holds. */

export { decode, type DecodeOptions, repair } from "./decode.ts";
export { type ByteInput, detect, type Detection, type ExamineOptions, inspect } from "./examine.ts";
export type { ByteChunk, ByteSource } from "./input.ts";
export type { NodeWritable } from "./node_streams.ts";
export type { WithShortForms } from "./options.ts";
export { type NodeOutput, tee } from "./tee.ts";
export type { OutputResult, TeeOptions, TeeOutput, TeeResult } from "./types.ts";
export { type TranscodeOptions, TranscodeStream } from "./transcode_stream.ts";
export type { Confidence, Damage, Report, Run } from "../text/decode/report.ts";
export { ConversionError, DecodeError, EncodeError, type Notice, OptionError, TeeError } from "../text/errors.ts";
export type { ErrorMode, InputOptions, OutputOptions, Patterns, StepOptions } from "../text/options/given.ts";
