/** A command of --pipe. */

import { shellInvocation } from "../host/commands.ts";
import { IS_WINDOWS } from "../host/system.ts";
import type { Sink } from "../io/output.ts";
import { Child, StartError } from "./child.ts";
import { starterFor } from "./starter.ts";

export class PipeCommand extends Child {
  /** Hands `line` to the system's shell. Without `stdout`, the command shares tee's standard output. */
  static async start(line: string, stdout?: "pipe"): Promise<PipeCommand> {
    const invocation = shellInvocation(line);
    const words = [invocation.program, ...invocation.args!];
    try {
      // cmd needs its line exactly as it is, not as words.
      const process = IS_WINDOWS
        ? (await import("./deno_process.ts")).startWithDeno(invocation, { stdin: "pipe", stdout })
        : (await starterFor(invocation.program))(words, { stdin: "pipe", stdout });
      return new PipeCommand(process);
    } catch (cause) {
      throw StartError.from(cause, words);
    }
  }

  get sink(): Sink {
    const input = this.process.input!;
    return { write: (bytes) => input.write(bytes), close: () => input.close?.(), readerGone: () => this.ended };
  }
}
