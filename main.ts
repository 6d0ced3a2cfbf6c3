/** The command. */

import { run } from "./src/cli/run.ts";

if (Deno.build.os === "windows" && (Deno.stdout.isTerminal() || Deno.stderr.isTerminal())) {
  (await import("./src/host/windows_console.ts")).enableEscapes();
}
Deno.exit(await run(Deno.args));
