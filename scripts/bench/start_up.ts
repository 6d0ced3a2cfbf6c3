/** Times short runs of tee, beside a program that does nothing. */

import { markdownTable, ROOT, run } from "../shell.ts";
import { type Bench, DENO, TEE } from "./bench.ts";

const START_UP_ROUNDS = 100;
const [ASCII, GERMAN] = ["One line of input.\n", "Die Größe der Datei ändert sich.\n"];

/** Each with its arguments, and what the log must then hold. */
const RUNS = [
  ["Bytes", '"$OUT" <ascii', ASCII],
  ["`-t` on ASCII", '-t "$OUT" <ascii', ASCII],
  ["`-t` on one line in 1252", '-t "$OUT" <german', GERMAN],
  ["`-t --run true`", '-t "$OUT" --run true </dev/null', ""],
  ["`--tty --plain --run true`", '--tty --plain "$OUT" --run true </dev/null', ""],
] as const;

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
  Deno.writeTextFileSync(`${bench.folder}/ascii`, ASCII);
  Deno.writeFileSync(`${bench.folder}/german`, Uint8Array.from(GERMAN, (character) => character.charCodeAt(0)));
  const forms: [empty: string, tee: string][] = [await executables(bench), [`${DENO} empty.ts`, TEE]];
  const rows: string[][] = [];
  for (const [name, args, log] of RUNS) {
    const commands = forms.flatMap(([empty, tee]) => [empty, `${tee} ${args} >/dev/null`]);
    const check = async (index: number): Promise<void> => {
      if (index % 2 === 1 && await Deno.readTextFile(bench.output) !== log) throw new Error(`${name}: a wrong log`);
    };
    const times = await bench.medians(commands, START_UP_ROUNDS, check);
    const cells = (index: number): string[] => [
      (1000 * times[index]!).toFixed(1),
      (times[index]! / times[index - 1]!).toFixed(2),
    ];
    rows.push([name, ...cells(1), ...cells(3)]);
  }
  return markdownTable(["Run", "Executable (ms)", "Times empty", "`deno run` (ms)", "Times empty"], rows);
}
