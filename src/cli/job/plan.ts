/** The command line with every name resolved and checked. Making it opens no file, and starts no program. */

import { IS_WINDOWS, isConsolePath } from "../../host/system.ts";
import type * as Core from "../../text/core.ts";
import type { Decoding, TextForm } from "../../text/options/resolved.ts";
import type { Arguments, Group } from "../arguments/typed.ts";

export interface PlannedGroup extends Group {
  /** Undefined for a group that gets bytes. */
  form?: TextForm;
}

export interface Plan extends Arguments {
  groups: PlannedGroup[];
  /** Undefined in byte mode, which never loads the core. */
  text?: { core: typeof Core; decoding: Decoding };
}

/** A Windows console cannot show bytes, so writing to one takes the decoder. */
function mayWriteToConsole(args: Arguments): boolean {
  const namesConsole = args.groups.some(({ files }) => files.some(isConsolePath));
  return IS_WINDOWS &&
    (namesConsole || (!args.quiet && Deno.stdout.isTerminal()) || (!!args.stderr && Deno.stderr.isTerminal()));
}

/** Throws an error whose message is all that the user needs. */
export async function makePlan(args: Arguments): Promise<Plan> {
  if (!args.run && args.tty) throw new Error("option '--tty' needs '--run', as in: tee --tty log.txt --run make");
  if (!args.run && (args.stderr || args.mergesStderr)) {
    throw new Error("option '--stderr' needs '--run'; in a shell, use 2>&1");
  }
  const isText = args.powershell || args.groups.some((group) => group.text);
  if (!isText && !args.inspect && !mayWriteToConsole(args)) {
    if (args.locale !== undefined) (await import("../../text/encodings/locales.ts")).resolveLocale(args.locale);
    return args;
  }
  const core = await import("../../text/core.ts");
  const machine = IS_WINDOWS ? await (await import("../reports/code_pages.ts")).machineLocale() : undefined;
  const decoding = core.resolveDecoding(isText ? args : { locale: args.locale }, machine);
  decoding.isInteractive = Deno.stderr.isTerminal();
  decoding.isFromProgram = args.run !== undefined;
  const readsKeyboard = machine && !args.run && args.input === undefined && Deno.stdin.isTerminal();
  if (readsKeyboard) decoding.page ??= core.findEncoding(String(machine.keyboard))?.page;
  const formOf = ({ text }: Group): TextForm | undefined => text && core.resolveTextForm(text, decoding.locale);
  return { ...args, groups: args.groups.map((group) => ({ ...group, form: formOf(group) })), text: { core, decoding } };
}
