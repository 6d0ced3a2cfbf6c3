/** Times jobs beside their peers, checks what each of them wrote, and takes their memory. */

import { isInstalled, markdownTable } from "../shell.ts";
import { type Bench, withMemory } from "./bench.ts";
import type { Job } from "./jobs.ts";
import { shareOfWrongLines, writeRepeated } from "./samples.ts";
import { manualPages, type Texts } from "./texts.ts";

const MIB = 1 << 20;
const [ROUNDS, SHORT_ROUNDS] = [7, 31];
/** A peer's table may differ from Windows' in a few symbols. More than this, and it did another job. */
const PEER_TOLERANCE = 0.01;
const LONG_INPUT_FACTOR = 10;

export interface Setting {
  bench: Bench;
  texts: Texts;
  /** Of each input, in MiB. */
  size: number;
}

interface Input {
  mebibytes: number;
  /** The share of wrong lines in the latest output. */
  judgeOutput(): Promise<number>;
}

async function writeInput({ bench, texts, size }: Setting, job: Job): Promise<Input> {
  const { input, expected } = job.sampler(await (job.manual ? manualPages(job.language) : texts.read(job.language)));
  const count = job.manual === "once" ? 1 : Math.max(1, Math.round(size * MIB * (job.share ?? 1) / input.length));
  writeRepeated(bench.input, input, count);
  const judgeOutput = async (): Promise<number> => {
    if (job.check) return await bench.bash(job.check).then(() => 0, () => 1);
    if (job.cleanUp) await bench.bash(`${job.cleanUp} <"$OUT" >cleaned && mv cleaned "$OUT"`);
    return shareOfWrongLines(Deno.readFileSync(bench.output), expected, count);
  };
  return { mebibytes: count * input.length / MIB, judgeOutput };
}

function percent(share: number): string {
  return share === 0 ? "0" : `${Number((100 * share).toPrecision(2))}%`;
}

/** A wrong output is reported and sets the exit status, but the other jobs are still measured. */
async function measure(setting: Setting, job: Job): Promise<Record<string, string>> {
  const { mebibytes, judgeOutput } = await writeInput(setting, job);
  const peers = Object.entries(job.peers ?? {}).filter(([program]) => isInstalled(program));
  const wrong: number[] = [];
  const judge = async (index: number): Promise<void> => {
    const share = wrong[index] = await judgeOutput();
    if (share <= (index === 0 ? job.tolerance ?? 0 : PEER_TOLERANCE)) return;
    console.error(`WRONG: ${job.name}: ${percent(share)} of the lines from ${peers[index - 1]?.[0] ?? "this tee"}`);
    Deno.exitCode = 1;
  };
  const commands = [withMemory(job.command), ...peers.map(([, it]) => it)];
  const idle = job.manual === "once" ? commands.map((command) => command.replace('<"$IN"', "<<<ASCII")) : [];
  const judgeReal = async (index: number): Promise<void> =>
    index < idle.length ? undefined : await judge(index - idle.length);
  const times = await setting.bench.medians([...idle, ...commands], idle.length > 0 ? SHORT_ROUNDS : ROUNDS, judgeReal);
  const [ours, ...theirs] = times.slice(idle.length).map((time, index) => time - (idle.length > 0 ? times[index]! : 0));
  const speed = (seconds: number): string => (mebibytes / seconds).toFixed(mebibytes / seconds < 10 ? 1 : 0);
  const peerSpeeds = peers.map(([program], index) => `${program} ${speed(theirs[index]!)}`).join(", ");
  return {
    "Job": job.name,
    "MiB": String(Number(mebibytes.toPrecision(3))),
    "MiB/s": speed(ours!),
    "Peers (MiB/s)": job.peers ? peerSpeeds || "not installed" : "",
    "Times the fastest": peers.length > 0 ? (Math.min(...theirs) / ours!).toFixed(2) : "",
    "Lines wrong": job.tolerance || wrong[0] ? percent(wrong[0]!) : "",
    "Peak MiB": setting.bench.peakMemory(),
  };
}

/** Columns that no job fills are left out. */
export async function throughputTable(setting: Setting, jobs: Job[]): Promise<string> {
  const rows: Record<string, string>[] = [];
  for (const job of jobs) rows.push(await measure(setting, job));
  const header = Object.keys(rows[0]!).filter((column) => rows.some((row) => row[column]));
  return markdownTable(header, rows.map((row) => header.map((column) => row[column] || "-")));
}

/** Peak memory on one input and on ten times as much, both from a pipe. */
export async function memoryTable(setting: Setting, jobs: Job[]): Promise<string> {
  const repeats = [1, LONG_INPUT_FACTOR];
  const rows: string[][] = [];
  for (const job of jobs) {
    await writeInput(setting, job);
    const command = job.command.replace(' <"$IN" "$OUT"', " /dev/null");
    const cells = [job.name];
    for (const count of repeats) {
      await setting.bench.bash(`for _ in {1..${count}}; do cat "$IN"; done | ${withMemory(command)}`);
      cells.push(setting.bench.peakMemory());
    }
    rows.push(cells);
  }
  return markdownTable(["Job", ...repeats.map((count) => `Peak MiB on ${count * setting.size} MiB`)], rows);
}
