/** Finds the commands in the manual. */

import { ROOT } from "../support/command.ts";

export interface Fence {
  /** The `##` heading above it. */
  section: string;
  /** The nearest heading above it. */
  title: string;
  language: string;
  code: string;
}

export function fencesOf(page: string) {
  const fences: Fence[] = [];
  let [section, title] = ["", ""];
  const parts = Deno.readTextFileSync(ROOT + page).matchAll(/^(#+) (.*)$|^```(\w*).*\n([^]*?)^```$/gm);
  for (const [, level, heading, language, code] of parts) {
    if (level === "##") section = heading!;
    if (level) title = heading!;
    else fences.push({ section, title, language: language!, code: code! });
  }
  return fences;
}

/** The commands of a `console` fence, which start with `$ `, each with the lines that follow it. */
export function stepsOf(transcript: string) {
  return transcript.split(/^\$ /m).slice(1).map((step) => {
    const [, command, shown] = /^((?:.*\\\n)*.*)\n([^]*)/.exec(step)!;
    return { command: command!, shown: shown! };
  });
}

/** Colours, CR and spaces at the ends of lines cannot be seen on a page. In `shown`, `...` stands for any text. */
export function looksLike(output: string, shown: string) {
  // deno-lint-ignore no-control-regex -- ESC starts a colour
  const visible = (text: string) => text.replace(/\x1b\[[\d;]*m/g, "").replace(/[ \t\r]+$/gm, "").trimEnd();
  const literal = (text: string) => text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return new RegExp(`^${visible(shown).split("...").map(literal).join("[^]*")}$`).test(visible(output));
}
