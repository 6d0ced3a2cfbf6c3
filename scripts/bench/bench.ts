/** Runs bash commands in a scratch folder in memory, and takes their time and their peak memory. */

import { ROOT } from "../shell.ts";

export const DENO: string = `'${Deno.execPath()}' run -A`;
export const TEE: string = `${DENO} '${ROOT}/main.ts'`;

const SECONDS_FOR_EACH = 2;

/** A slow command gets fewer runs, so that the whole benchmark stays short. */
export function hasRunEnough(times: number[]): boolean {
  return times.reduce((sum, time) => sum + time, 0) > SECONDS_FOR_EACH;
}

/** Has GNU time record the peak memory of `$TEE` in the command. */
export function withMemory(command: string): string {
  return command.replace("$TEE", () => "/usr/bin/time -f %M -o memory $TEE");
}

export class Bench implements Disposable {
  readonly folder: string = Deno.makeTempDirSync({ dir: "/dev/shm", prefix: "tee-bench-" });
  readonly input: string = `${this.folder}/in`;
  readonly output: string = `${this.folder}/out`;

  /** Gives what `code` prints. Its notices are dropped, unless it fails: then they are in the error. */
  async bash(code: string): Promise<string> {
    const args = ["-o", "pipefail", "-c", code.replaceAll("$TEE", () => TEE)];
    const env = { IN: this.input, OUT: this.output, LC_ALL: "C.UTF-8" };
    const { success, stdout, stderr } = await new Deno.Command("bash", { args, env, cwd: this.folder }).output();
    if (!success) throw new Error(`${code} failed: ${new TextDecoder().decode(stderr).trim()}`);
    return new TextDecoder().decode(stdout);
  }

  /** The clock is read inside bash, so that neither starting it nor freeing the last output counts. */
  async seconds(command: string): Promise<number> {
    const times = await this.bash(`rm -f "$OUT"; start=$EPOCHREALTIME; ${command} && echo $start $EPOCHREALTIME`);
    const [start, end] = times.split(" ");
    return Number(end) - Number(start);
  }

  /**
   * Each command's median time. The commands take turns, so that a busy moment hits them all.
   * `afterFirst` is called while the output of a command's first run is still there.
   */
  async medians(commands: string[], rounds: number, afterFirst?: (index: number) => Promise<void>): Promise<number[]> {
    const times = commands.map((): number[] => []);
    for (let round = 0; round < rounds; round++) {
      for (const [index, own] of times.entries()) {
        if (hasRunEnough(own)) continue;
        own.push(await this.seconds(commands[index]!));
        if (round === 0) await afterFirst?.(index);
      }
    }
    return times.map(median);
  }

  /** In MiB, of the latest command that went through `withMemory`. */
  peakMemory(): string {
    return (Number(Deno.readTextFileSync(`${this.folder}/memory`)) / 1024).toFixed(0);
  }

  [Symbol.dispose](): void {
    Deno.removeSync(this.folder, { recursive: true });
  }
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}
