/** Gives trials to tee and its peers, and prints how many each got right. */

import { Buffer } from "node:buffer";
import { resolveDecoding } from "../../src/text/core.ts";
import { Inspector } from "../../src/text/decode/inspector.ts";
import { asSaved, decode } from "../convert.ts";
import { isInstalled, markdownTable } from "../shell.ts";
import { isAscii, type Trial } from "./trials.ts";

export type Row = [name: string, trials: Trial[]];

const PEERS = ["chardet", "charset-normalizer", "uchardet"];
const ONLY = new RegExp(Deno.args.find((word) => word.startsWith("--only="))?.slice("--only=".length) ?? "", "i");

/** Whether `--only` lets this row or section through. */
export function isChosen(name: string): boolean {
  return ONLY.test(name);
}

/** Undefined if the peer is not installed. */
async function peerAnswers(peer: string, trials: Trial[]): Promise<string[] | undefined> {
  if (Deno.args.includes("--no-peers") || !isInstalled("python3")) return undefined;
  const child = new Deno.Command("python3", {
    args: [`${import.meta.dirname}/peers.py`, peer],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const request = new Blob(trials.map(({ input }) => `${Buffer.from(input).toString("hex")}\n`));
  const [answers] = await Promise.all([
    new Response(child.stdout).text(),
    request.stream().pipeTo(child.stdin).catch(() => {}),
  ]);
  return answers ? answers.trimEnd().split("\n").map((line) => JSON.parse(line)) : undefined;
}

function firstDifference(answer: string, expected: string): string {
  let at = 0;
  while (at < expected.length && answer[at] === expected[at]) at++;
  const around = (text: string): string => JSON.stringify(text.slice(Math.max(at - 30, 0), at + 30));
  return `${around(answer)} for ${around(expected)}`;
}

/** One entry for each thing that is scored: undefined if right, or else a description. */
function marks({ tag, expected, byLine }: Trial, answer: string): (string | undefined)[] {
  if (!byLine) return [answer === expected ? undefined : `${tag}: ${firstDifference(answer, expected)}`];
  const given = new Set(answer.split("\n"));
  const lines = expected.split("\n").filter((line) => !isAscii(line));
  return lines.map((line) => given.has(line) ? undefined : `${tag}: ${line.slice(0, 200)}`);
}

function share(all: (string | undefined)[]): string {
  const wrong = all.filter(Boolean).length;
  return wrong === 0 ? "100%" : `${(Math.floor(1e4 * (1 - wrong / all.length)) / 100).toFixed(2)}%`;
}

/** The cells for tee: how much is right, how much is wrong with no notice, and how much right with one. */
function measure(name: string, trials: Trial[]): string[] {
  const results = trials.flatMap((trial) => {
    let isTold = false;
    const answer = decode(trial.input, trial, () => isTold = true);
    return marks(trial, answer).map((miss) => ({ miss, isTold }));
  });
  if (Deno.args.includes("--misses")) {
    for (const { miss, isTold } of results) if (miss) console.error(`${name}${isTold ? " (told)" : ""}: ${miss}`);
  }
  const silent = results.filter(({ miss, isTold }) => miss && !isTold).length;
  const needless = results.filter(({ miss, isTold }) => !miss && isTold).length;
  const notices = trials[0]!.byLine ? ["-", "-"] : [String(silent), String(needless)];
  return [String(results.length), share(results.map(({ miss }) => miss)), ...notices];
}

/** Rows with no trials are left out, as are those that `--only` does not match. */
export async function printTable(title: string, rows: Row[]): Promise<void> {
  const cells: string[][] = [];
  for (const [name, trials] of rows.filter(([name, trials]) => trials.length > 0 && isChosen(name))) {
    const ours = measure(name, trials);
    const theirs = await Promise.all(PEERS.map(async (peer) => {
      const answers = trials[0]!.locale ? undefined : await peerAnswers(peer, trials);
      return answers ? share(trials.flatMap((trial, index) => marks(trial, answers[index] ?? ""))) : "-";
    }));
    cells.push([name, ...ours, ...theirs]);
  }
  const header = [title, "Count", "tee", "Wrong, no notice", "Right, with a notice", ...PEERS];
  if (cells.length > 0) console.log(`${markdownTable(header, cells)}\n`);
}

/** How often the text is wrong at each level of confidence. A sample has the lowest level of any of its runs. */
export function printConfidence(rows: Row[]): void {
  const levels = ["low", "medium", "high", "certain"];
  const levelOf = ({ input, isSaved }: Trial): string | undefined => {
    const inspector = new Inspector({ ...resolveDecoding({}), saved: isSaved ? asSaved(input) : undefined });
    inspector.push(input);
    const { runs } = inspector.report();
    inspector.free();
    return levels.find((level) => runs.some(({ confidence }) => confidence === level));
  };
  const cells = rows.filter(([name, trials]) => trials.length > 0 && isChosen(`Confidence ${name}`)).map(
    ([name, trials]) => {
      const byLevel = Map.groupBy(trials, levelOf);
      return [
        name,
        ...levels.map((level) => {
          const all = byLevel.get(level) ?? [];
          return `${all.filter((trial) => decode(trial.input, trial) !== trial.expected).length} of ${all.length}`;
        }),
      ];
    },
  );
  if (cells.length > 0) console.log(`${markdownTable(["Wrong, by confidence", ...levels], cells)}\n`);
}
