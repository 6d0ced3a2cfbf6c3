/** Runs the commands that the manual shows for Linux, as they stand. */

import { deepStrictEqual, equal, ok, rejects } from "node:assert/strict";
import { cpSync } from "node:fs";
import { fencesOf, looksLike, stepsOf } from "../manual/markdown.ts";
import { DOCUMENTED, lay, prepare, RECIPES, recipesUnder, SECTIONS, STAND_IN, verify } from "../manual/recipes.ts";
import { DENO, type Folder, has, IS_LINUX, linuxTest, ROOT, shellWord, testIf } from "../support/command.ts";

const launcher = (...words: string[]) => `#!/bin/sh\nexec ${words.map(shellWord).join(" ")} "$@"\n`;

/** Debian has Python under this name only. */
const realName = (program: string) => program === "python" ? "python3" : program;

Deno.test("every recipe has a test, and stands under the system that it is for", () => {
  deepStrictEqual(recipesUnder(...Object.values(SECTIONS)), recipesUnder(...DOCUMENTED.map(({ section }) => section)));
  deepStrictEqual(DOCUMENTED.map(({ title }) => title).sort(), Object.keys(RECIPES).sort());
});

for (const recipe of recipesUnder(SECTIONS.anywhere, SECTIONS.unix)) {
  const { title, code, standIns = {}, needs = [], around = "./recipe" } = recipe;
  testIf(IS_LINUX && needs.map(realName).every(has), `recipe: ${title}`, async (folder) => {
    prepare(folder, recipe);
    lay(folder, { recipe: code });
    for (const name of Object.keys(standIns)) {
      const program = needs.includes(name) ? launcher(realName(name)) : launcher(DENO, "run", "-A", STAND_IN, name);
      lay(folder, { [code.includes(`./${name}`) ? name : `bin/${name}`]: program });
    }
    verify(folder, recipe, await folder.bash(`PATH=$PWD/bin:$PATH; ${around}`));
  });
}

/** Runs the commands of a `console` fence as in a clone, and throws unless each prints what is shown after it. */
async function follow(folder: Folder, transcript: string) {
  cpSync(`${ROOT}samples`, folder.path("samples"), { recursive: true });
  lay(folder, {
    "main.ts": `import ${JSON.stringify(`${ROOT}main.ts`)};`,
    ".bin/deno": launcher(DENO),
    // `npx -y deno@VERSION` would need the network.
    ".bin/npx": '#!/bin/sh\nshift 2\nexec deno "$@"\n',
  });
  const steps = stepsOf(transcript);
  ok(steps.length > 0, "a command starts with '$ '");
  let status = 0;
  for (const [index, { command, shown }] of steps.entries()) {
    const { code, stdout } = await folder.bash(`PATH=$PWD/.bin:$PATH; exec 2>&1; (exit ${status})\n${command}`);
    ok(looksLike(stdout, shown), `${command} printed:\n${stdout}`);
    if (steps[index + 1]?.command !== "echo $?") equal(code, 0, `the status of ${command}`);
    status = code;
  }
}

for (const { title, code } of fencesOf("README.md").filter(({ language }) => language === "console")) {
  linuxTest(`README, ${title}: ${code.split("\n")[0]}`, (folder) => follow(folder, code));
}

linuxTest("a transcript passes only if its output and status are as shown", async (folder) => {
  const convert = "$ npx -y deno@2 run -A main.ts -qt \\\n  log --input samples/wsl-list.txt\n";
  await follow(folder, `${convert}$ head -1 log\nWindows-... für ...\n$ tee --nonsense\ntee: ...\n$ echo $?\n1\n`);
  await rejects(follow(folder, "$ echo a.c | tee\na.\n"), /printed/);
  await rejects(follow(folder, "$ false\n"), /status of false/);
});
