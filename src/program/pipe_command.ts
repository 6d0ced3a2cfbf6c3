/** A command of --pipe. */

import type { Sink } from "../io/output.ts";
import { Child } from "./child.ts";
import { starterFor } from "./starter.ts";

export class PipeCommand extends Child {
  /** Hands `line` to the system's shell. Without `stdout`, the command shares tee's standard output. */
  static async start(line: string, stdout?: "pipe"): Promise<PipeCommand> {
    const start = await starterFor(line);
    return new PipeCommand(start(line, { stdin: "pipe", stdout }));
  }

  get sink(): Sink {
    const input = this.process.input!;
    return { write: (bytes) => input.write(bytes), close: () => input.close?.(), readerGone: () => this.ended };
  }
}
