/** The command line with every name resolved and checked. Making it opens nothing. */

import { IS_WINDOWS, isConsolePath } from "../host/system.ts";
import { isSameFile } from "../io/files.ts";
import type * as Core from "../text/core.ts";
import type { Locale } from "../text/locales.ts";
import type { Decoding, TextForm } from "../text/resolve.ts";
import type { Arguments, Group } from "./arguments.ts";
import { quoted } from "./messages.ts";
import { checkProgramArguments } from "./options/input.ts";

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
}

async function windowsMachine(): Promise<(Locale & { keyboard: number }) | undefined> {
  const [{ machinePages }, { findLocale }] = await Promise.all([
    import("../host/windows.ts"),
    import("../text/locales.ts"),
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

function refuseInputAsOutput({ input, groups, quiet }: Arguments): void {
  if (input === undefined) return;
  const outputs = [...groups.flatMap(({ files }) => files), ...quiet || IS_WINDOWS ? [] : ["/dev/stdout"]];
  const clash = outputs.find((path) => isSameFile(input, path));
  if (clash) throw new Error(`${quoted(clash)}: is also the input, which writing would destroy; write to another file`);
}

/** Throws an error whose message is all that the user needs. */
export async function makePlan(args: Arguments): Promise<Plan> {
  checkProgramArguments(args);
  refuseInputAsOutput(args);
  const isText = args.powershell || args.groups.some((group) => group.text);
  if (!isText && !args.inspect && !mayWriteToConsole(args)) {
    if (args.locale !== undefined) (await import("../text/locales.ts")).resolveLocale(args.locale);
    return args;
  }
  const core = await import("../text/core.ts");
  const machine = IS_WINDOWS ? await windowsMachine() : undefined;
  const decoding = core.resolveDecoding(isText ? args : { locale: args.locale }, machine);
  decoding.isWatched = Deno.stderr.isTerminal();
  const readsKeyboard = machine && !args.run && args.input === undefined && Deno.stdin.isTerminal();
  if (readsKeyboard) decoding.page ??= core.findEncoding(String(machine.keyboard))?.page;
  const groups = args.groups.map((group) => ({
    ...group,
    form: group.text && core.resolveTextForm(group.text, decoding.locale),
  }));
  return { ...args, groups, text: { core, decoding }, machine };
}
