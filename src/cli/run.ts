/** The command from its words to its exit status. */

import { dieBy } from "../host/signals.ts";
import { isBrokenPipe, reasonOf } from "../host/system.ts";
import { FILES } from "./arguments/options.ts";
import { parse } from "./arguments/parse.ts";
import { runJob } from "./job/run.ts";
import { printThrough, say } from "./messages.ts";

/** Runs the command and returns its exit status. Whatever byte mode does not need is imported late. */
export async function run(words: readonly string[]): Promise<number> {
  addEventListener("unhandledrejection", ({ reason }) => {
    say(reasonOf(reason));
    Deno.exit(1);
  });
  try {
    const args = await parse(words);
    if (args.powershell && !Deno.stdout.isTerminal()) printThrough((await import("./job/powershell.ts")).reportSink());
    if (args.print) return await (await import("./help/print.ts")).printInformation(args.print);
    const worksOnFiles = args.typed.some(({ option }) => FILES.options.includes(option));
    return await (worksOnFiles ? (await import("./files/run.ts")).runOnFiles(args) : runJob(args));
  } catch (error) {
    if (isBrokenPipe(error)) return dieBy("SIGPIPE");
    say(reasonOf(error));
    return 1;
  }
}
