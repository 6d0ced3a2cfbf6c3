/** How many documents --powershell writes depends on the parent, for which a renamed Deno stands in. */

import { deepStrictEqual } from "node:assert/strict";
import { documentsOf } from "../support/clixml.ts";
import { until, windowsTest } from "../support/command.ts";
import { startUnder } from "../support/windows.ts";

for (const [shell, documents] of [["pwsh", [["é"], ["two"]]], ["powershell", [["é", "two"]]]] as const) {
  windowsTest(`under ${shell}, two batches of lines are ${documents.length} document(s)`, async (folder) => {
    const running = startUnder(folder, shell, ["--powershell"]);
    await running.write("é\r\n");
    await until(() => running.stdout.includes("</S>"));
    deepStrictEqual(documentsOf((await running.finish("two\r\n")).stdout), documents);
  });
}
