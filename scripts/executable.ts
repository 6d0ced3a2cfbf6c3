/** Builds one executable. */

import { exists, ROOT } from "./shell.ts";

/** A failure whose message says it all. */
export class BuildError extends Error {}

/** `target` is a Rust target triple, or undefined for this machine. */
export async function compile(output: string, target?: string): Promise<void> {
  // -A, because Deno gives devices and named pipes to no narrower permission.
  // Without a code cache, the executable writes nothing to the temporary folder.
  const args = [
    "compile",
    "--quiet",
    "-A",
    "--no-code-cache",
    ...target ? ["--target", target] : [],
    "--output",
    output,
    "main.ts",
  ];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args,
    cwd: ROOT,
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0" },
  }).output();
  if (success) return;
  const said = new TextDecoder().decode(stderr).trim();
  if (!/denort.*\.zip/.test(said)) throw new BuildError(said);
  throw new BuildError(
    `Deno's runtime for ${target ?? Deno.build.target} could not be downloaded, so no executable was built. ` +
      "This step needs to reach Deno's download site once.",
  );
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
