/** Runs the recipes for Windows as they stand. They name tee.exe, so these tests need TEE_EXE. */

import { lay, prepare, recipesUnder, SECTIONS, STAND_IN, verify } from "../manual/recipes.ts";
import { shellWord, testIf } from "../support/command.ts";
import { WINE, WINE_EXECUTABLE, WINE_TEE } from "../support/wine.ts";

const GERMAN = { LANG: "de_DE.UTF-8", LC_ALL: "" };
const hasExecutable = Boolean(WINE_EXECUTABLE);

for (const recipe of recipesUnder(SECTIONS.anywhere, SECTIONS.windows)) {
  testIf(hasExecutable, `recipe in cmd: ${recipe.title}`, async (folder) => {
    prepare(folder, recipe);
    for (const name of Object.keys(recipe.standIns ?? {})) {
      lay(folder, { [`bin/${name}.cmd`]: `@deno run -A "Z:${STAND_IN}" ${name} %*\r\n` });
    }
    const programs = WINE_EXECUTABLE!.replace(/\\[^\\]*$/, "");
    folder.write("recipe.cmd", `@echo off\r\nset "PATH=%~dp0bin;${programs};%PATH%"\r\n${recipe.code.trim()}\r\n`);
    verify(folder, recipe, await folder.spawn([WINE, "cmd", "/c", "recipe.cmd"], GERMAN).finish());
  });
}

for (const recipe of recipesUnder(SECTIONS.gitBash)) {
  testIf(hasExecutable, `recipe for Git Bash, in bash: ${recipe.title}`, async (folder) => {
    prepare(folder, recipe);
    // The recipe's ~ is the scratch folder, but Wine is set up in the real one.
    const tee = ["env", `HOME=${Deno.env.get("HOME")}`, ...WINE_TEE].map(shellWord).join(" ");
    lay(folder, { "bin/tee.exe": `#!/bin/sh\nexec ${tee} "$@"\n` });
    verify(folder, recipe, await folder.spawn(["bash", "-c", recipe.code], { ...GERMAN, HOME: folder.root }).finish());
  });
}
