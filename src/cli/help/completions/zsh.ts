/** The completion script for zsh, as specifications for its `_arguments`. */

import { OPTIONS } from "../../arguments/options.ts";
import type { Option } from "../../arguments/typed.ts";
import { spellings, wordsFor } from "./offers.ts";

/** A space stands for free text: zsh shows the value's name and offers nothing. */
function action(option: Option): string {
  if (option.value!.offers === "files") return "_files";
  if (option.value!.offers === "programs") return "_command_names -e";
  const words = wordsFor(option);
  return words.length > 0 ? `(${words.join(" ")})` : " ";
}

/** A leading `*` lets the option repeat, as each may after --next. */
function specification(option: Option, name: string): string {
  const { value } = option;
  const help = `[${option.help.replace(/[[\]:\\]/g, "\\$&")}]`;
  if (option.long === "run") return `${name}${help}:*::program:_normal`;
  if (!value) return `*${name}${help}`;
  // `=-` takes the value only from the same word, and `::` makes it optional.
  return value.isOptional
    ? `*${name}=-${help}::${value.name}:${action(option)}`
    : `*${name}=${help}:${value.name}:${action(option)}`;
}

export function zsh(): string {
  const specifications = OPTIONS.flatMap((option) => spellings(option).map((name) => specification(option, name)));
  return `#compdef tee tee.exe
# Save as _tee in a folder on $fpath, or load with: source <(tee --completions=zsh)
_tee() {
  _arguments -s -S \\
    ${specifications.map((text) => `'${text.replaceAll("'", "'\\''")}'`).join(" \\\n    ")} \\
    '*:file:_files'
}
if [[ $funcstack[1] == _tee ]]; then _tee "$@"; else compdef _tee tee tee.exe; fi`;
}
