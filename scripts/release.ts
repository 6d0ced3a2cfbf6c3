/** `deno task release [TAG]` fills dist/release. It needs tar and zip. TAG must be the version, after a v. */

import manifest from "../deno.json" with { type: "json" };
import { BuildError, compile, reportingFailure } from "./executable.ts";
import { exists, ROOT, run } from "./shell.ts";

export const TARGETS: Record<string, string> = {
  "windows-x64": "x86_64-pc-windows-msvc",
  "linux-x64": "x86_64-unknown-linux-gnu",
  "linux-arm64": "aarch64-unknown-linux-gnu",
  "macos-x64": "x86_64-apple-darwin",
  "macos-arm64": "aarch64-apple-darwin",
};

const DOCUMENTS = ["LICENSE", "NOTICES.md", "README.md", "docs/tee.1"];

async function sha256(path: string): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", Deno.readFileSync(path)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

async function writeArchives(folder: string, build: typeof compile): Promise<void> {
  const sums: string[] = [];
  for (const [platform, target] of Object.entries(TARGETS)) {
    const isWindows = platform.startsWith("windows");
    const name = `tee-${manifest.version}-${platform}`;
    const archive = `${name}.${isWindows ? "zip" : "tar.gz"}`;
    const content = `${folder}/${name}`;
    Deno.mkdirSync(content, { recursive: true });
    try {
      await build(`${content}/${isWindows ? "tee.exe" : "tee"}`, target);
      for (const path of DOCUMENTS) Deno.copyFileSync(`${ROOT}/${path}`, `${content}/${path.split("/").at(-1)}`);
      await run([...isWindows ? ["zip", "-qr"] : ["tar", "czf"], archive, name], { cwd: folder });
    } finally {
      Deno.removeSync(content, { recursive: true });
    }
    sums.push(`${await sha256(`${folder}/${archive}`)}  ${archive}\n`);
  }
  Deno.writeTextFileSync(`${folder}/SHA256SUMS`, sums.join(""));
}

/**
 * Makes an archive for each target in `folder`, and then SHA256SUMS. `build` writes one executable. A failure leaves no
 * folder, so that half a release cannot be uploaded.
 */
export async function release(folder: string, build: typeof compile): Promise<void> {
  if (exists(folder)) Deno.removeSync(folder, { recursive: true });
  try {
    await writeArchives(folder, build);
  } catch (error) {
    if (exists(folder)) Deno.removeSync(folder, { recursive: true });
    throw error;
  }
}

if (import.meta.main) {
  await reportingFailure(async () => {
    const [tag = `v${manifest.version}`] = Deno.args;
    if (tag !== `v${manifest.version}`) {
      throw new BuildError(`The tag is ${tag}, but deno.json has version ${manifest.version}.`);
    }
    if (Deno.env.get("DENORT_BIN") !== undefined) {
      throw new BuildError(
        "Refusing to release with DENORT_BIN set: such a runtime is for tests only. A release uses Deno's own.",
      );
    }
    await release(`${ROOT}/dist/release`, compile);
    console.log("Built dist/release");
  });
}
