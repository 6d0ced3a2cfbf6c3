/** Measures on real files in `trees/PROJECT/ENCODING/`: each through `decode`, and each project through --in-place. */

import { cpSync } from "node:fs";
import { decode } from "../convert.ts";
import { exists, filesUnder, markdownTable, ROOT } from "../shell.ts";
import type { Trial } from "./trials.ts";

/** The right text of each file is what its folder's encoding gives. */
export function treeFiles(folder: string): Trial[] {
  return filesUnder(`${folder}/trees`, "").map((path) => {
    const [tag, input] = [path.slice(`${folder}/trees/`.length), Deno.readFileSync(path)];
    return { tag, input, expected: decode(input, { from: tag.split("/")[1] }), isSaved: true };
  });
}

/** A conversion also brings a declaration up to date, and may add a BOM. */
function beyondAscii(text: string): string {
  return text.replace(/[\0-\x7f\ufeff]/g, "");
}

export async function measureInPlace(folder: string): Promise<void> {
  if (!exists(`${folder}/trees`)) return;
  const copy = Deno.makeTempDirSync();
  cpSync(`${folder}/trees`, copy, { recursive: true });
  const rows: [project: string, right: number, wrong: number, refused: number][] = [];
  for (const [project, trials] of Map.groupBy(treeFiles(folder), ({ tag }) => tag.split("/")[0]!)) {
    // With --to, a file whose encoding is part of its meaning is converted too, so only detection can refuse.
    const args = ["run", "-A", `${ROOT}/main.ts`, "--in-place", "--to=utf-8", "-r", `${copy}/${project}`];
    const { stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
    const fates = trials.map(({ tag, input, expected }) => {
      const output = Deno.readFileSync(`${copy}/${tag}`);
      if (beyondAscii(new TextDecoder().decode(output)) === beyondAscii(expected)) return "right";
      const fate = output.length === input.length && output.every((byte, at) => byte === input[at])
        ? "refused"
        : "wrong";
      const said = new TextDecoder().decode(stderr).split("\n").find((line) => line.includes(tag));
      if (Deno.args.includes("--misses")) console.error(`--in-place, ${fate}: ${said?.replace(copy, "") ?? tag}`);
      return fate;
    });
    const count = (fate: string): number => fates.filter((it) => it === fate).length;
    rows.push([project, count("right"), count("wrong"), count("refused")]);
  }
  Deno.removeSync(copy, { recursive: true });
  const sum = (column: 1 | 2 | 3): number => rows.reduce((total, row) => total + row[column], 0);
  rows.push(["All", sum(1), sum(2), sum(3)]);
  console.log(`${markdownTable(["`--in-place`", "Right", "Wrong", "Refused"], rows.map((row) => row.map(String)))}\n`);
}
