/** `deno task bench` prints the tables of docs/performance.md, which also gives the method. */

import { parseArgs } from "node:util";
import { Bench, TEE } from "./bench.ts";
import { JOBS, LONG_JOBS } from "./jobs.ts";
import { manyFiles } from "./many_files.ts";
import { startUpTable } from "./start_up.ts";
import { Texts } from "./texts.ts";
import { memoryTable, throughputTable } from "./throughput.ts";

const USAGE = `Usage: deno task bench [DIR] [--only REGEX]... [--size MIB]

  DIR           take the texts from here, each named like russian.utf8.txt
  --only REGEX  run the rows whose table title and name match, as in --only 'detecting.*866'
  --size MIB    the size of each input (default 256)`;

interface Request {
  texts: Texts;
  size: number;
  filters: RegExp[];
}

function parseRequest(): Request {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    options: { only: { type: "string", multiple: true, default: [""] }, size: { type: "string", default: "256" } },
    allowPositionals: true,
  });
  const size = Number(values.size);
  if (!(size > 0 && Number.isFinite(size))) throw new Error(`--size takes a number of MiB, not '${values.size}'`);
  if (positionals.length > 1) throw new Error("name one folder at most");
  return { texts: new Texts(positionals[0]), size, filters: values.only.map((pattern) => new RegExp(pattern, "i")) };
}

function exitWithUsage(problem: string): never {
  console.error(`bench: ${problem}\n\n${USAGE}`);
  Deno.exit(2);
}

/** Returns how many tables it printed. */
async function printTables({ texts, size, filters }: Request): Promise<number> {
  using bench = new Bench();
  // The folder is in memory, so it must not outlive an interrupted run.
  Deno.addSignalListener("SIGINT", () => {
    bench[Symbol.dispose]();
    Deno.exit(130);
  });
  const setting = { bench, texts, size };
  const isWanted = (name: string): boolean => filters.some((filter) => filter.test(name.replaceAll("`", "")));
  const tables: [title: string, make: () => Promise<string>][] = [];
  for (const [title, all] of Object.entries(JOBS)) {
    const jobs = all.filter(({ name }) => isWanted(`${title} ${name}`));
    if (jobs.length > 0) tables.push([title, () => throughputTable(setting, jobs)]);
  }
  const others: typeof tables = [
    ["Memory", () => memoryTable(setting, LONG_JOBS)],
    ["Many files", async () => manyFiles(await texts.read("german"), TEE, bench.folder)],
    ["Start-up", () => startUpTable(bench)],
  ];
  tables.push(...others.filter(([title]) => isWanted(title)));
  for (const [title, make] of tables) console.log(`## ${title}\n\n${await make()}\n`);
  return tables.length;
}

let request: Request;
try {
  request = parseRequest();
} catch (error) {
  exitWithUsage((error as Error).message);
}
if (await printTables(request) === 0) exitWithUsage("no row matches --only");
if (request.texts.packaged.size > 0) console.log(`From VLC's messages: ${[...request.texts.packaged].join(", ")}`);
