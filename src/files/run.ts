/** The command when it works on files, from its arguments to its exit status. */

import type { Arguments } from "../cli/arguments.ts";
import { dieBy } from "../host/signals.ts";
import { isBrokenPipe } from "../host/system.ts";
import { checkCombination } from "./combinations.ts";
import { resolveSettings } from "./settings.ts";

export async function runOnFiles(args: Arguments): Promise<number> {
  await checkCombination(args);
  const settings = await resolveSettings(args);
  if (args.inPlace) return (await import("./in_place.ts")).convertInPlace(settings);
  const { check } = await import("./check.ts");
  return check(settings).catch((error) => isBrokenPipe(error) ? dieBy("SIGPIPE") : Promise.reject(error));
}
