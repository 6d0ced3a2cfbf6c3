/**
 * Refuses the commands by which people overwrite a file that they meant tee to read.
 *
 * To iconv, dos2unix and file, a FILE is an input. To tee it is an output. Each guard looks for a sign
 * that the user thought otherwise, and names the command that does what they wanted. None applies to a
 * command line of GNU tee, or to input from a pipe.
 */

import { readPart } from "../../files/original.ts";
import { hasContent } from "../../files/wildcards.ts";
import { fileAt, fileBehind, isSameFile, isStdinNull, type KnownFile, STDIN, STDOUT } from "../../host/descriptors.ts";
import { attempt, statOf } from "../../host/system.ts";
import { describeStray, strayValues } from "../arguments/stray_values.ts";
import { type Arguments, overwrittenFiles } from "../arguments/typed.ts";
import { quoted, say } from "../messages.ts";
import { searchesBehind, wildcardBehind } from "./wildcard_traces.ts";

/** Files of one size that agree for this many bytes are taken for copies. */
const COMPARED_LENGTH = 4096;

/** `files` are the words that were probably not meant as outputs. */
async function refuse(args: Arguments, fault: string, files: string[]): Promise<never> {
  const { meantCommand } = await import("./meant_command.ts");
  throw new Error(`${fault}; did you mean: ${await meantCommand(args, files)}`);
}

function outputsOf({ groups }: Arguments): string[] {
  return groups.flatMap(({ files }) => files);
}

function asksForText({ groups, inspect, locale, errors, powershell }: Arguments): boolean {
  return groups.some(({ text }) => text) || [inspect, locale, errors, powershell].some((value) => value !== undefined);
}

/** `tee --repair broken.txt`: nothing is piped in, so the file was meant as the input. */
async function refuseMissingInput(args: Arguments): Promise<void> {
  if (!asksForText(args) || args.input !== undefined || args.run) return;
  const isTerminal = Deno.stdin.isTerminal();
  if (!isTerminal && !await isStdinNull()) return;
  const endangered = overwrittenFiles(args).find(hasContent);
  if (endangered === undefined) return;
  const strays = (await strayValues(args.typed)).map(({ word }) => word);
  const files = outputsOf(args).filter((word) => hasContent(word) || !strays.includes(word));
  const fate = isTerminal ? "overwritten by what you type" : "emptied, as there is no input";
  await refuse(args, `${quoted(endangered)}: is an output, and would be ${fate}`, files);
}

/** The regular file that is read, by --input `path` or else on standard input. Undefined if it is something else. */
export async function inputFile(path: string | undefined): Promise<KnownFile | undefined> {
  return path === undefined ? await fileBehind(STDIN) : fileAt(path);
}

/** `tee -t f < f`: writing would empty the input, or with -a make it grow without end. */
async function refuseInputAsOutput(args: Arguments): Promise<void> {
  const input = await inputFile(args.input);
  if (!input) return;
  const path = outputsOf(args).find((path) => isSameFile(input, fileAt(path)));
  if (path === undefined && (args.quiet || !isSameFile(input, await fileBehind(STDOUT)))) return;
  const fault = `${path ? quoted(path) : "standard output"}: is also the input, which writing would destroy`;
  const name = path ?? args.input ?? input.path;
  if (name === undefined || args.run || !asksForText(args)) throw new Error(`${fault}; write to another file`);
  await refuse(args, fault, [name]);
}

/** Whether the files are all alike, as an earlier run of tee would leave them. True of fewer than two. */
function areCopies([first, ...others]: string[]): boolean {
  const startOf = (path: string): string | undefined =>
    attempt(() => `${statOf(path)!.size}:${readPart(path, 0, COMPARED_LENGTH)}`);
  const start = first && startOf(first);
  return others.every((path) => startOf(path) === start);
}

/** `tee --input *.txt`: the shell makes the first file the input and all the others outputs. */
async function refuseWildcardInput(args: Arguments): Promise<void> {
  const { value: input, filesAfter = [] } = args.typed.findLast(({ option }) => option.long === "input") ?? {};
  if (input === undefined || filesAfter.length < 2) return;
  const overwritten = new Set(overwrittenFiles(args));
  // The wildcard's files come first, and the user may have named one true output after them.
  for (const words of [filesAfter, filesAfter.slice(0, -1)]) {
    // A script that runs again finds its outputs alike.
    if (words.length < 2 || areCopies(words.filter(fileAt))) continue;
    const exact = wildcardBehind([input, ...words]);
    const outputs = exact ? words : words.filter((word) => overwritten.has(word) && fileAt(word));
    // Names typed by hand fit the looser patterns more often, so content must also be at stake.
    const isAtStake = fileAt(input) && !areCopies(outputs.filter(hasContent));
    const pattern = exact ?? (isAtStake && searchesBehind([input, ...outputs])?.join(" "));
    if (!pattern) continue;
    const fault = `--input reads one file, so the ${outputs.length} others that match ${pattern} would be written to`;
    await refuse(args, fault, [input, ...outputs]);
  }
}

/** Throws if the command would destroy its input. Warns of words that are unlikely to do what was meant. */
export async function guard(args: Arguments): Promise<void> {
  await refuseMissingInput(args);
  await refuseInputAsOutput(args);
  await refuseWildcardInput(args);
  for (const stray of await strayValues(args.typed)) say(describeStray(stray));
  if (args.typed.filter(({ option }) => option.long === "input").length > 1) {
    say(`--input is given more than once, and only the last is read: ${quoted(args.input!)}`);
  }
}
