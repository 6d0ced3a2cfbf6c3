/** Plays a program of a recipe: `stand_in.ts NAME [ARG]...`. Files in the working folder say what it writes. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import process from "node:process";

const [name, ...args] = Deno.args;
writeFileSync(`${name}.args`, args.join(" "));
if (existsSync(`${name}.stdout`)) {
  await new Promise((resolve) => process.stdout.write(readFileSync(`${name}.stdout`), resolve));
  if (existsSync(`${name}.stderr`)) process.stderr.write(readFileSync(`${name}.stderr`));
} else {
  writeFileSync(`${name}.stdin`, await new Response(Deno.stdin.readable).bytes());
}
