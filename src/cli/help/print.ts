/** The options that print something and exit. */

import manifest from "../../../deno.json" with { type: "json" };
import { isBrokenPipe, reasonOf } from "../../host/system.ts";
import { ENCODINGS } from "../../text/encodings/names.ts";
import type { Arguments } from "../arguments/typed.ts";
import { print } from "../messages.ts";
import { bash } from "./completions/bash.ts";
import { fish } from "./completions/fish.ts";
import { powershell } from "./completions/powershell.ts";
import { zsh } from "./completions/zsh.ts";
import { help } from "./usage.ts";

function encodingList(): string {
  const kinds = Map.groupBy(ENCODINGS, ({ kind }) => kind);
  const lines = [...kinds].flatMap(([kind, entries]) => [
    `${kind}:`,
    ...entries.map(({ names, page, bom }) => `  ${[...new Set([...names, ...bom ? [] : [`${page}`]])].join(" ")}`),
  ]);
  return [
    ...lines,
    "From the locale (--locale, or this Windows machine):",
    "  ansi default",
    "  oem",
    "  console",
    "For --from only:",
    "  auto",
    "",
    "Names ignore case, - and _. A number may follow cp, ibm or windows, as in cp850 or windows-1250.",
  ].join("\n");
}

export async function printInformation(topic: NonNullable<Arguments["print"]>): Promise<number> {
  const version = (): string => `tee (${manifest.name}) ${manifest.version}`;
  const topics = { bash, fish, powershell, zsh, help, version, encodings: encodingList };
  try {
    await print(topics[topic]());
    return 0;
  } catch (cause) {
    throw isBrokenPipe(cause) ? cause : new Error(`write error: ${reasonOf(cause)}`, { cause });
  }
}
