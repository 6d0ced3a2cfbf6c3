/** Times one line of input through tee, beside a program that does nothing. */

import { markdownTable, ROOT, run } from "../shell.ts";
import { type Bench, DENO, TEE } from "./bench.ts";

const START_UP_ROUNDS = 100;
const LINE = "One line of input.\n";

/**
 * Builds tee and an empty program with the runtime that the tests use. It comes from a registry, so
 * this works wherever the rest of the benchmark does.
 */
async function executables({ folder }: Bench): Promise<[empty: string, tee: string]> {
  const setUp = async (script: string, ...args: string[]): Promise<string> =>
    (await run([`${ROOT}/scripts/setup/${script}`, ...args], { capture: true })).trim();
  const deno = `${await setUp("deno.sh", "2.6.8")}/deno`;
  const options = { env: { DENORT_BIN: await setUp("test_runtime.sh") }, cwd: folder };
  const [empty, tee] = [`${folder}/empty`, `${folder}/tee`];
  await run([deno, "compile", "--quiet", "--no-code-cache", "--output", empty, "empty.ts"], options);
  const script = `import { compile } from "./scripts/executable.ts"; await compile(${JSON.stringify(tee)});`;
  await run([deno, "eval", script], { ...options, cwd: ROOT });
  return [empty, tee];
}

export async function startUpTable(bench: Bench): Promise<string> {
  Deno.writeTextFileSync(`${bench.folder}/empty.ts`, "");
  Deno.writeTextFileSync(bench.input, LINE);
  const forms = [["Executable", ...await executables(bench)], ["`deno run`", `${DENO} empty.ts`, TEE]];
  const rows: string[][] = [];
  for (const [name, empty, tee] of forms) {
    const commands = [empty, `${tee} "$OUT"`, `${tee} -t "$OUT"`].map((command) => `${command} <"$IN" >/dev/null`);
    const check = async (index: number): Promise<void> => void (index > 0 && await bench.bash('cmp "$IN" "$OUT"'));
    const [base, ...times] = await bench.medians(commands, START_UP_ROUNDS, check);
    const milliseconds = (seconds: number): string => (1000 * seconds).toFixed(1);
    rows.push([
      name!,
      milliseconds(base!),
      ...times.flatMap((time) => [milliseconds(time), (time / base!).toFixed(2)]),
    ]);
  }
  return markdownTable(["Run as", "Empty (ms)", "Byte mode (ms)", "Times empty", "`-t` (ms)", "Times empty"], rows);
}
