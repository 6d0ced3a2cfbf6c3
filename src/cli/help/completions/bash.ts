/** The completion script for bash. It avoids `mapfile`, which the bash 3.2 of macOS lacks. */

import { OPTIONS } from "../../arguments/options.ts";
import type { Option } from "../../arguments/typed.ts";
import { spellings, wordsFor } from "./offers.ts";

/** The branch for an option's value. An optional value follows only `=`; after a space comes a file. */
function valueCase(option: Option): string {
  const { offers, isOptional } = option.value!;
  const patterns = `--${option.long}=${isOptional ? "" : `|--${option.long}`}`;
  // With no reply bash offers files itself, and knows best how to quote them.
  if (offers === "files") return `    ${patterns}) ;;`;
  if (offers === "programs") return `    ${patterns}) [[ $word == */* ]] || _tee_offer -c ;;`;
  return `    ${patterns}) _tee_offer -W '${wordsFor(option).join(" ")}' ;;`;
}

export function bash(): string {
  return `# Load with: eval "$(tee --completions=bash)"
_tee_offer() {
  local offer
  while IFS= read -r offer; do COMPREPLY+=("$offer"); done < <(compgen "$@" -- "$word")
  compopt +o default 2>/dev/null
}
_tee() {
  local word=\${COMP_WORDS[COMP_CWORD]} at=$((COMP_CWORD - 1)) equals='' index
  # bash makes a word of each equals sign. The option before this word stands at $at.
  if [[ $word == = ]]; then
    word='' equals='='
  elif [[ \${COMP_WORDS[at]} == = ]]; then
    at=$((at - 1)) equals='='
  fi
  COMPREPLY=()
  [[ \${COMP_WORDS[at]} == -- ]] && return
  for ((index = 1; index < at; index++)); do
    [[ \${COMP_WORDS[index]} == --run || \${COMP_WORDS[index]} == -- ]] && return
  done
  case \${COMP_WORDS[at]}$equals in
${OPTIONS.filter(({ value }) => value).map(valueCase).join("\n")}
    *) [[ $word != -* ]] || _tee_offer -W '${OPTIONS.flatMap(spellings).join(" ")}' ;;
  esac
}
complete -o default -F _tee tee tee.exe`;
}
