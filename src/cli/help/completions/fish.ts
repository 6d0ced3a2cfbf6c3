/** The completion script for fish. */

import { OPTIONS } from "../../arguments/options.ts";
import type { Option } from "../../arguments/typed.ts";
import { wordsFor } from "./offers.ts";

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

/** `-r` and `-x` take the next word as the value, with and without files. With `-f` the value follows only `=`. */
function valueFlags(option: Option): string[] {
  const { value } = option;
  if (!value) return [];
  if (value.offers === "files") return ["-r"];
  const words = value.offers === "programs" ? "(__fish_complete_command)" : wordsFor(option).join(" ");
  return [value.isOptional ? "-f" : "-x", ...words ? ["-a", quoted(words)] : []];
}

function completion(option: Option): string {
  const { short, long, help } = option;
  const names = [...short ? ["-s", short] : [], ...long ? ["-l", long] : []];
  return ["complete -c tee -n __tee_before_program", ...names, ...valueFlags(option), "-d", quoted(help)].join(" ");
}

export function fish(): string {
  return `# Load with: tee --completions=fish | source
function __tee_before_program
    set -l words (commandline -opc)
    not contains -- --run $words[1..-2]; and not string match -q -- '--run=*' $words
end
complete -c tee -e
${OPTIONS.map(completion).join("\n")}`;
}
