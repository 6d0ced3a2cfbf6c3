/**
 * `deno task release [TAG]` fills dist/release. It needs tar and zip. TAG must be the version, after a v.
 * GITHUB_REPOSITORY, as OWNER/NAME, says where the files will be, which the manifests for Scoop and winget need.
 */

import { createHash } from "node:crypto";
import manifest from "../deno.json" with { type: "json" };
import { BuildError, compile, reportingFailure } from "./executable.ts";
import { manifestsFor } from "./manifests.ts";
import { exists, ROOT, run } from "./shell.ts";

export const TARGETS: Record<string, string> = {
  "windows-x64": "x86_64-pc-windows-msvc",
  "linux-x64": "x86_64-unknown-linux-gnu",
  "linux-arm64": "aarch64-unknown-linux-gnu",
  "macos-x64": "x86_64-apple-darwin",
  "macos-arm64": "aarch64-apple-darwin",
};

const DOCUMENTS = ["LICENSE", "NOTICES.md", "README.md", "docs/tee.1"];

export interface Builders {
  /** Writes one executable. */
  compile: typeof compile;
  /** Writes the npm tarball into a folder. */
  pack(folder: string): Promise<void>;
}

function archiveName(platform: string): string {
  return `tee-${manifest.version}-${platform}`;
}

async function writeArchive(folder: string, platform: string, { compile }: Builders): Promise<void> {
  const isWindows = platform.startsWith("windows");
  const name = archiveName(platform);
  const content = `${folder}/${name}`;
  Deno.mkdirSync(content, { recursive: true });
  await compile(`${content}/${isWindows ? "tee.exe" : "tee"}`, TARGETS[platform]);
  for (const path of DOCUMENTS) Deno.copyFileSync(`${ROOT}/${path}`, `${content}/${path.split("/").at(-1)}`);
  await run(isWindows ? ["zip", "-qr", `${name}.zip`, name] : ["tar", "czf", `${name}.tar.gz`, name], { cwd: folder });
  Deno.removeSync(content, { recursive: true });
}

function writeSumsAndManifests(folder: string, home: string | undefined): void {
  const sumOf = (name: string): string =>
    createHash("sha256").update(Deno.readFileSync(`${folder}/${name}`)).digest("hex");
  const sums = [...Deno.readDirSync(folder)].map(({ name }) => name).sort().map((name) => `${sumOf(name)}  ${name}\n`);
  const name = archiveName("windows-x64");
  const files = { SHA256SUMS: sums.join(""), ...home && manifestsFor({ home, name, sha256: sumOf(`${name}.zip`) }) };
  for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(`${folder}/${name}`, text);
}

/** `home` is the repository's address. A failure leaves no folder, so that half a release cannot be uploaded. */
export async function release(folder: string, builders: Builders, home?: string): Promise<void> {
  const clear = (): unknown => exists(folder) && Deno.removeSync(folder, { recursive: true });
  clear();
  try {
    for (const platform of Object.keys(TARGETS)) await writeArchive(folder, platform, builders);
    await builders.pack(folder);
    writeSumsAndManifests(folder, home);
  } catch (error) {
    clear();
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
    const { GITHUB_SERVER_URL = "https://github.com", GITHUB_REPOSITORY } = Deno.env.toObject();
    const home = GITHUB_REPOSITORY && `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}`;
    await release(`${ROOT}/dist/release`, { compile, pack: (await import("./pack.ts")).pack }, home);
    console.log(`Built dist/release${home ? "" : ", without manifests for Scoop and winget: set GITHUB_REPOSITORY"}`);
  });
}
