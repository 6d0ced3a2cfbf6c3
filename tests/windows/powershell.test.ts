/** What depends on which PowerShell reads tee's output, for which a renamed Deno stands in. */

import { deepStrictEqual, match } from "node:assert/strict";
import { decode } from "../../mod.ts";
import { machinePages } from "../../src/host/windows/machine.ts";
import { documentsOf } from "../support/clixml.ts";
import { until, windowsTest } from "../support/command.ts";
import { startUnder } from "../support/windows.ts";

for (const [shell, documents] of [["pwsh", [["é"], ["two"]]], ["powershell", [["é", "two"]]]] as const) {
  windowsTest(`under ${shell}, two batches of lines are ${documents.length} document(s)`, async (folder) => {
    const running = startUnder(folder, shell, ["--powershell"], { reads: ["stdout"] });
    await running.write("é\r\n");
    await until(() => running.stdout.includes("</S>"));
    deepStrictEqual(documentsOf((await running.finish("two\r\n")).stdout), documents);
  });
}

windowsTest("a message is in the console's page if PowerShell reads it, and else in UTF-8", async (folder) => {
  const args = ["--input", "größe ā😀.txt"];
  const { rawErrors } = await startUnder(folder, "pwsh", args, { reads: ["stderr"] }).finish();
  const page = machinePages()!.console;
  const name = page === 65001 ? /größe ā😀\.txt/ : /größe \\u\{101\}\\u\{1F600\}\.txt/;
  match(await decode(rawErrors, { from: page }), name);
  match((await startUnder(folder, "pwsh", args).finish()).stderr, /größe ā😀\.txt/);
});
