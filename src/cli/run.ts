/** The command from its words to its exit status. */

import { reasonOf } from "../host/system.ts";
import { runJob } from "./job.ts";
import { printThrough, say } from "./messages.ts";
import { Mistake, parse } from "./parse.ts";
import { makePlan } from "./plan.ts";

/** Runs the command and returns its exit status. Whatever byte mode does not need is imported late. */
export async function run(words: readonly string[]): Promise<number> {
  addEventListener("unhandledrejection", ({ reason }) => {
    say(reasonOf(reason));
    Deno.exit(1);
  });
  try {
    const args = parse(words);
    if (args.powershell && !Deno.stdout.isTerminal()) printThrough((await import("./powershell.ts")).reportSink());
    if (args.print) return await (await import("./information.ts")).printInformation(args.print);
    if (args.inPlace || args.check || args.recursive || args.noIgnore || args.keepDate || args.backup !== undefined) {
      return await (await import("./files/run.ts")).runOnFiles(args);
    }
    return await runJob(await makePlan(args));
  } catch (error) {
    say(error instanceof Mistake ? (await import("./mistakes.ts")).describeMistake(error) : reasonOf(error));
    return 1;
  }
}
