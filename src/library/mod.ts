/** The library without the command: what the npm package holds. */

export { decode, type DecodeOptions, repair } from "./decode.ts";
export { detect, inspect } from "./examine.ts";
export type { ByteInput, Detection, ExamineOptions } from "./examine.ts";
export type { ByteChunk, ByteSource } from "./input.ts";
export type { NodeWritable } from "./node_streams.ts";
export type { WithShortForms } from "./options.ts";
export { type NodeOutput, tee } from "./tee.ts";
export type { OutputResult, TeeOptions, TeeOutput, TeeResult } from "./types.ts";
export { type TranscodeOptions, TranscodeStream } from "./transcode_stream.ts";
export { ConversionError, DecodeError, EncodeError, OptionError, TeeError } from "../text/errors.ts";
export type { Notice } from "../text/notice.ts";
export type { ErrorMode, InputOptions, OutputOptions, Patterns } from "../text/options.ts";
export type { Confidence, Damage, Report, Run } from "../text/report.ts";
export type { StepOptions } from "../text/step_options.ts";
