/** The options of --in-place and --check, resolved once for all files. */

import type { Arguments } from "../cli/arguments.ts";
import { windowsMachine } from "../cli/plan.ts";
import { IS_WINDOWS } from "../host/system.ts";
import type { Locale } from "../text/locales.ts";
import { type Decoding, resolveDecoding, resolveTextForm, type TextForm } from "../text/resolve.ts";

export interface Settings {
  args: Arguments;
  decoding: Decoding;
  form: TextForm;
  /** `--to same`: each file's own encoding takes the place of that in `form`. */
  keepsEncoding: boolean;
  /** The code pages of this Windows machine. */
  machine?: Locale;
}

export async function resolveSettings(args: Arguments): Promise<Settings> {
  const machine = IS_WINDOWS ? await windowsMachine() : undefined;
  const decoding = resolveDecoding({ ...args, errors: args.errors ?? "strict" }, machine);
  const { text = {} } = args.groups[0]!;
  const keepsEncoding = text.to?.toLowerCase() === "same";
  const form = resolveTextForm(keepsEncoding ? { ...text, to: undefined } : text, decoding.locale);
  return { args, decoding, form, keepsEncoding, machine };
}
