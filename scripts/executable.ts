/** Builds one executable. */

import { resolve } from "node:path";
import { exists, ROOT } from "./shell.ts";

/** Checking each function of the WASM at its first call saves a seventh of an empty start. Deno 2.9 lacks the flag. */
const LAZY_VALIDATION = "--v8-flags=--wasm-lazy-validation";

/** A failure whose message says it all. */
export class BuildError extends Error {}

async function deno(args: string[], cwd: string, target?: string): Promise<void> {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd,
    // Older versions of Deno trust only their own certificates, and so download nothing behind a company's proxy.
    env: { DENO_TLS_CA_STORE: "system,mozilla", ...Deno.env.toObject(), NO_COLOR: "1", RUST_BACKTRACE: "0" },
  }).output();
  if (success) return;
  const said = new TextDecoder().decode(stderr).trim();
  if (!/denort.*\.zip/.test(said)) throw new BuildError(said);
  throw new BuildError(
    `Deno's runtime for ${target ?? Deno.build.target} could not be downloaded, so no executable was built. ` +
      "This step needs to reach Deno's download site once.",
  );
}

/**
 * Most of a short run goes on parsing. So the code is minified, and split where it imports late, since one bundle would
 * all be parsed at every start. Resolves to false if esbuild, which Deno fetches from npm, is out of reach.
 */
async function bundleInto(folder: string): Promise<boolean> {
  const imports = { [import.meta.resolve("../wasm/lib/tee_core.js")]: import.meta.resolve("./embedded_core.js") };
  Deno.writeTextFileSync(`${folder}/imports.json`, JSON.stringify({ imports }));
  Deno.copyFileSync(`${ROOT}/wasm/lib/tee_core_bg.wasm`, `${folder}/core`);
  const options = ["--minify", "--code-splitting", `--import-map=${folder}/imports.json`, `--outdir=${folder}`];
  return await deno(["bundle", "--quiet", ...options, "main.ts"], ROOT)
    .then(() => true, (error) => /download esbuild|@esbuild/.test(error.message) ? false : Promise.reject(error));
}

/** `target` is a Rust target triple, or undefined for this machine. */
export async function compile(output: string, target?: string): Promise<void> {
  const folder = resolve(ROOT, `${output}.parts`);
  Deno.mkdirSync(folder, { recursive: true });
  const options = [
    // Deno gives devices and named pipes to no narrower permission.
    "-A",
    // A code cache would be written to the user's temporary folder.
    "--no-code-cache",
    ...await deno(["eval", LAZY_VALIDATION, ""], folder).then(() => [LAZY_VALIDATION], () => []),
    `--output=${resolve(ROOT, output)}`,
    ...target ? [`--target=${target}`] : [],
  ];
  try {
    const isBundled = await bundleInto(folder);
    const source = isBundled ? ["--include=core", "main.js"] : [`${ROOT}/main.ts`];
    await deno(["compile", "--quiet", "--no-config", "--no-check", ...options, ...source], folder, target);
    if (!isBundled) console.error("esbuild could not be downloaded, so this executable starts a little more slowly.");
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** A build makes dist/ before it can fail, and an empty one would look like a result. */
function removeEmptyDist(): void {
  const dist = `${ROOT}/dist`;
  if (exists(dist) && [...Deno.readDirSync(dist)].length === 0) Deno.removeSync(dist);
}

/** Runs a build. If that throws a `BuildError`, prints its message and exits with status 1. */
export async function reportingFailure(build: () => Promise<void>): Promise<void> {
  try {
    await build();
  } catch (error) {
    removeEmptyDist();
    if (!(error instanceof BuildError)) throw error;
    console.error(error.message);
    Deno.exit(1);
  }
}
