/** Presses Tab in real shells. */

import { deepStrictEqual } from "node:assert/strict";
import { spellings, wordsFor } from "../../src/cli/help/completions/offers.ts";
import { OPTIONS } from "../../src/cli/arguments/options.ts";
import { has, testIf, until } from "../support/command.ts";

/** None may keep a history: it would be written at exit, while the folder is being removed. */
const SHELLS = {
  bash: ["bash --norc", "unset HISTFILE; PS1='ready> '; source ./script"],
  // npx sets EDITOR to vi, which would give zsh the keys of vi.
  zsh: ["zsh -f", "bindkey -e; PS1='ready> '; autoload -U compinit; compinit -uD; source ./script"],
  fish: ["fish --no-config --private", "function fish_prompt; printf 'ready> '; end; source ./script"],
} as const;

/** Those of the words that all but their last letter tells from the rest, each with that much of it. */
const stems = (words: readonly string[]) =>
  words.map((word) => [word.slice(0, -1), word] as const)
    .filter(([stem]) => words.filter((word) => word.startsWith(stem)).length === 1);

const RETYPE_MS = 5000;

const FILES = ["only-file.txt", "folder/inner file.txt"];

/** What is typed after `tee`, and what Tab makes of it. */
const COMPLETED: Record<string, string> = {
  ...Object.fromEntries(stems(OPTIONS.flatMap(spellings))),
  "--eol=c": "--eol=crlf",
  "--to bigendianun": "--to bigendianunicode",
  "--in-place --to sam": "--in-place --to same",
  "-a only-": "-a only-file.txt",
  "--to=utf-8 only-": "--to=utf-8 only-file.txt",
  "--input only-": "--input only-file.txt",
  "--input=folder/i": "--input=folder/inner\\ file.txt",
  "--run tmu": "--run tmux",
  "--run cat only-": "--run cat only-file.txt",
};

// An optional value is offered after `=`. After a space tee would take it for a file, so only files are offered there.
for (const option of OPTIONS.filter(({ value }) => value?.isOptional)) {
  for (const [stem, word] of stems(wordsFor(option))) {
    FILES.push(`${stem}_file`);
    COMPLETED[`--${option.long}=${stem}`] = `--${option.long}=${word}`;
    COMPLETED[`--${option.long} ${stem}`] = `--${option.long} ${stem}_file`;
  }
}

for (const [shell, [command, setUp]] of Object.entries(SHELLS)) {
  testIf(has("tmux") && has(shell), `${shell} completes options, values and files`, async (folder) => {
    const tmux = async (...args: string[]) =>
      (await folder.spawn(["tmux", "-S", folder.path("socket"), ...args], { HOME: folder.root }).finish()).stdout;
    const lines = async () => (await tmux("capture-pane", "-p")).split("\n").map((line) => line.trim());
    // zsh adds the `=` of an option that takes a value.
    const isShown = async (line: string) => (await lines()).some((shown) => shown === line || shown === `${line}=`);
    /** A shell that is still loading may drop keys, so `keys` are typed again until the line shows. */
    const shows = (line: string, keys?: string[]) => {
      let typedAt = 0;
      return until(async () => {
        if (keys && Date.now() - typedAt > RETYPE_MS) {
          await tmux("send-keys", ...keys);
          typedAt = Date.now();
        }
        return isShown(line);
      }).catch(async () => {
        throw new Error(`Never saw '${line}' on this screen:\n${(await lines()).join("\n")}`);
      });
    };
    folder.write("script", (await folder.tee([`--completions=${shell}`])).stdout);
    Deno.mkdirSync(folder.path("folder"));
    for (const name of FILES) folder.write(name);
    await tmux("new-session", "-d", "-x", "150", `exec ${command}`);
    try {
      await tmux("send-keys", setUp, "Enter");
      await shows("ready>");
      for (const [typed, completed] of Object.entries(COMPLETED)) {
        // A space at the start of the line shows that Tab has been answered.
        await shows(`ready>  tee ${completed}`, ["C-e", "C-u", `tee ${typed}`, "Tab", "C-a", " "]);
      }
    } finally {
      await tmux("kill-server");
    }
  });
}

testIf(has("pwsh"), "PowerShell completes options and values", async (folder) => {
  const typed = ["--drop", "--eol=c", "--to bigendianun", "--timestamp=el"];
  const tabs = typed.map((words) => {
    const line = `tee.exe ${words}`;
    return `(TabExpansion2 '${line}' ${line.length}).CompletionMatches.CompletionText`;
  });
  folder.write("script.ps1", [(await folder.tee(["--completions=powershell"])).stdout, ...tabs].join("\n"));
  const { stdout } = await folder.spawn(["pwsh", "-NoProfile", "-File", "script.ps1"]).finish();
  deepStrictEqual(stdout.trim().split(/\r?\n/), [
    "--drop-blank",
    "--eol=crlf",
    "bigendianunicode",
    "--timestamp=elapsed",
  ]);
});
