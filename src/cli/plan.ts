/** The command line with every name resolved and checked. Making it opens no file, and does not start the program. */

import { IS_WINDOWS, isConsolePath } from "../host/system.ts";
import type { Source } from "../io/source.ts";
import type { Launch } from "../program/start.ts";
import type * as Core from "../text/core.ts";
import type { Locale } from "../text/encodings/locales.ts";
import type { Decoding, TextForm } from "../text/options/resolved.ts";
import type { Arguments, Group } from "./arguments.ts";
import { checkProgramArguments } from "./options/program.ts";

export interface PlannedGroup extends Group {
  /** Undefined for a group that gets bytes. */
  form?: TextForm;
}

export interface Plan extends Arguments {
  groups: PlannedGroup[];
  /** Undefined in byte mode, which never loads the core. */
  text?: { core: typeof Core; decoding: Decoding };
  /** The code pages of this Windows machine. */
  machine?: Locale;
  /** Starts the program of --run. */
  launch?: Launch;
  /** The outputs that the program may be reading, each with its state before the program starts. */
  namedByProgram?: Map<string, string>;
  /** Makes the reading of the input show its progress, where that is wanted. */
  watch?(source: Source): Source;
}

export async function windowsMachine(): Promise<(Locale & { keyboard: number }) | undefined> {
  const [{ machinePages }, { findLocale }] = await Promise.all([
    import("../host/windows/machine.ts"),
    import("../text/encodings/locales.ts"),
  ]);
  const pages = machinePages();
  return pages && { ...pages, language: findLocale(pages.tag)?.language ?? "" };
}

/** A Windows console cannot show bytes, so writing to one takes the decoder. */
function mayWriteToConsole(args: Arguments): boolean {
  const namesConsole = args.groups.some(({ files }) => files.some(isConsolePath));
  return IS_WINDOWS &&
    (namesConsole || (!args.quiet && Deno.stdout.isTerminal()) || (!!args.stderr && Deno.stderr.isTerminal()));
}

/** Progress is shown on a terminal that gets no text, while a regular file is read. */
async function progressFor({ run, input, quiet, inspect, groups }: Arguments): Promise<Plan["watch"]> {
  if (run || !Deno.stderr.isTerminal() || (!quiet && !inspect && Deno.stdout.isTerminal())) return undefined;
  const namesTerminal = (path: string): boolean =>
    isConsolePath(path) || /^\/dev\/(tty|pts|std(out|err)|fd\/[12]$)/.test(path);
  if (groups.some(({ files }) => files.some(namesTerminal))) return undefined;
  const { fileAt, fileBehind, STDIN } = await import("../host/descriptors.ts");
  const file = input === undefined ? await fileBehind(STDIN) : fileAt(input);
  if (!file) return undefined;
  const { WatchedSource } = await import("./progress.ts");
  return (source) => new WatchedSource(source, file.info.size);
}

/** Throws an error whose message is all that the user needs. */
export async function makePlan(args: Arguments): Promise<Plan> {
  checkProgramArguments(args);
  // First, so that a terminal gets ready while the core loads.
  const launch = args.run && await (await import("./launch.ts")).prepareLaunch(args.run, args);
  const plan = await resolve(args);
  if (args.typed.some(({ option }) => !option.isGnu)) await (await import("./guards.ts")).guard(args);
  const namedByProgram = args.run && (await import("./old_content.ts")).outputsAmongWords(args);
  return { ...plan, launch, namedByProgram, watch: await progressFor(args) };
}

async function resolve(args: Arguments): Promise<Plan> {
  const isText = args.powershell || args.groups.some((group) => group.text);
  if (!isText && !args.inspect && !mayWriteToConsole(args)) {
    if (args.locale !== undefined) (await import("../text/encodings/locales.ts")).resolveLocale(args.locale);
    return args;
  }
  const core = await import("../text/core.ts");
  const machine = IS_WINDOWS ? await windowsMachine() : undefined;
  const decoding = core.resolveDecoding(isText ? args : { locale: args.locale }, machine);
  decoding.isInteractive = Deno.stderr.isTerminal();
  decoding.isFromProgram = args.run !== undefined;
  const readsKeyboard = machine && !args.run && args.input === undefined && Deno.stdin.isTerminal();
  if (readsKeyboard) decoding.page ??= core.findEncoding(String(machine.keyboard))?.page;
  const groups = args.groups.map((group) => ({
    ...group,
    form: group.text && core.resolveTextForm(group.text, decoding.locale),
  }));
  return { ...args, groups, text: { core, decoding }, machine };
}
