/**
 * Times --check and --in-place on ten thousand small files, beside dos2unix. By itself:
 *
 *     deno run -A scripts/bench/many_files.ts TEXT
 *
 * TEXT is a UTF-8 file in a Western European language, from which the small files are cut.
 */

import { encode } from "../convert.ts";
import { isInstalled, markdownTable, run } from "../shell.ts";
import { hasRunEnough, median, TEE } from "./bench.ts";

const FILE_COUNT = 10_000;
const FILE_LENGTH = 1000;
const FILES_ROUNDS = 3;

/** dos2unix only changes line ends, and UTF-16 into UTF-8. It does not detect or convert a code page. */
const KINDS = [
  { name: "UTF-8", page: 65001, bom: "" },
  { name: "UTF-16", page: 1200, bom: "\ufeff" },
  { name: "1252", page: 1252, bom: "" },
];

/** Pieces of whole words with CRLF, each from another place in the text. */
function smallFiles(text: string, page: number, bom: string): Uint8Array[] {
  const whole = text.toWellFormed().replace(/\r?\n/g, "\r\n");
  return Array.from({ length: FILE_COUNT }, (_, index) => {
    const start = Math.floor(index / FILE_COUNT * (whole.length - FILE_LENGTH));
    const piece = whole.slice(start, start + FILE_LENGTH).replace(/^\S*\s+|\s+\S*$/g, "");
    return encode(`${bom}${piece}\r\n`, page, "replace")!;
  });
}

/** The median, as files a second. Each round gets fresh files, and the clock is read inside bash. */
async function filesPerSecond(folder: string, files: Uint8Array[], command: string): Promise<string> {
  const times: number[] = [];
  for (let round = 0; round < FILES_ROUNDS && !hasRunEnough(times); round++) {
    files.forEach((bytes, index) => Deno.writeFileSync(`${folder}/${index}.txt`, bytes));
    // Status 1 only says that some file would change, or was left as a guess.
    const script = `set -- *.txt; start=$EPOCHREALTIME; ${command} "$@" &>/dev/null; (($? < 2)) && ` +
      "echo $start $EPOCHREALTIME";
    const output = await run(["bash", "-c", script], { cwd: folder, env: { LC_ALL: "C.UTF-8" }, capture: true });
    const [start, end] = output.split(" ");
    times.push(Number(end) - Number(start));
  }
  return (FILE_COUNT / median(times)).toFixed(0);
}

/** The table of files a second. `tee` is the command as bash takes it, and the files are made under `parent`. */
export async function manyFiles(text: string, tee: string, parent = "/dev/shm"): Promise<string> {
  const commands = [`${tee} --check --eol lf`, "dos2unix --info", `${tee} --in-place --eol lf`, "dos2unix"];
  const folder = Deno.makeTempDirSync({ dir: parent, prefix: "tee-files-" });
  try {
    const rows: string[][] = [];
    for (const { name, page, bom } of KINDS) {
      const files = smallFiles(text, page, bom);
      const cells = [name];
      for (const command of commands) {
        const isMissing = command.startsWith("dos2unix") && !isInstalled("dos2unix");
        cells.push(isMissing ? "not installed" : await filesPerSecond(folder, files, command));
      }
      rows.push(cells);
    }
    return markdownTable(["Files a second", "`--check`", "`dos2unix --info`", "`--in-place`", "`dos2unix`"], rows);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

if (import.meta.main) {
  if (Deno.args.length !== 1) throw new Error("Name one text file to cut the small files from");
  console.log(await manyFiles(Deno.readTextFileSync(Deno.args[0]!), TEE));
}
