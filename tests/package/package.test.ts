/** `deno task test:package`: the ways in which people get tee. */

import { deepStrictEqual, doesNotMatch, equal, match, ok, rejects } from "node:assert/strict";
import manifest from "../../deno.json" with { type: "json" };
import { PAGES } from "../../scripts/manual.ts";
import { release, TARGETS } from "../../scripts/release.ts";
import { exists } from "../../scripts/shell.ts";
import { utf16le } from "../support/bytes.ts";
import { DENO, type Folder, ROOT, Running, test } from "../support/command.ts";

const deno = (folder: Folder, args: string[], env?: Record<string, string>) =>
  folder.spawn([DENO, ...args], { NO_COLOR: "1", ...env });

async function publishedFiles(folder: Folder) {
  const { code, stderr } = await deno(folder, ["publish", "--dry-run", "--allow-dirty", "--config", `${ROOT}deno.json`])
    .finish();
  equal(code, 0, stderr);
  return [...stderr.matchAll(/^ +file:\/\/(\S+) \(/gm)].map(([, path]) => path!.slice(ROOT.length));
}

test("the package holds only what users need", async (folder) => {
  const tops = new Set((await publishedFiles(folder)).map((path) => /^(wasm\/)?[^/]*/.exec(path)![0]));
  deepStrictEqual([...tops].sort(), [
    "LICENSE",
    "NOTICES.md",
    "README.md",
    "deno.json",
    "main.ts",
    "mod.ts",
    "src",
    "wasm/lib",
  ]);
});

test("served over HTTP, the default export is the command when run, and the library when imported", async (folder) => {
  const files = await publishedFiles(folder);
  const types: Record<string, string> = {
    ts: "text/typescript",
    js: "text/javascript",
    json: "application/json",
    wasm: "application/wasm",
  };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const path = new URL(request.url).pathname.slice(1);
    if (!files.includes(path)) return new Response(null, { status: 404 });
    return new Response(Deno.readFileSync(ROOT + path), {
      headers: { "content-type": types[path.split(".").at(-1)!]! },
    });
  });
  try {
    const entry = new URL(manifest.exports["."], `http://127.0.0.1:${server.addr.port}/`).href;
    const env = { DENO_DIR: folder.path("cache") };
    const command = await deno(folder, ["run", "-qA", entry, "-t", "out"], env).finish(utf16le("é\n"));
    deepStrictEqual([command.stdout, command.stderr, folder.text("out")], ["é\n", "", "é\n"]);
    match((await deno(folder, ["run", "-qA", entry, "--version"], env).finish()).stdout, /^tee /);

    folder.write(
      "use.ts",
      `import { detect, repair, TranscodeStream } from "${entry}";
      const text = await new Response(new Blob([new Uint8Array([0x82])]).stream().pipeThrough(new TranscodeStream({ from: "850" }))).text();
      console.log(text, await repair("cafÃ©"), (await detect(new Uint8Array([65]))).encoding);`,
    );
    const library = await deno(folder, ["run", "-q", "--check", "--allow-import", "--no-prompt", "use.ts"], env).finish(
      "must not be copied",
    );
    deepStrictEqual([library.stdout, library.stderr], ["é café ascii\n", ""]);
  } finally {
    await server.shutdown();
  }
});

test("deno install -g from a clone gives a working command, with no warning", async (folder) => {
  const args = ["install", "-gA", "--no-config", "--name", "tee", "--root", folder.root, "main.ts"];
  const installed = await new Running([DENO, ...args], { cwd: ROOT }).finish();
  equal(installed.code, 0, installed.stderr);
  doesNotMatch(installed.stderr, /warning/i);
  equal((await folder.spawn([folder.path("bin/tee"), "-t"]).finish(utf16le("é\n"))).stdout, "é\n");
});

test("the scope is written in deno.json alone", async (folder) => {
  equal((await folder.spawn(["git", "-C", ROOT, "grep", "-lF", manifest.name]).finish()).stdout, "deno.json\n");
});

test("a release refuses a runtime that is not Deno's own, and a tag that is not the version", async (folder) => {
  const refused = await deno(folder, ["run", "-qA", `${ROOT}scripts/release.ts`], { DENORT_BIN: "anything" }).finish();
  deepStrictEqual([refused.code, /^Refusing .*tests only/.test(refused.stderr)], [1, true]);
  match((await deno(folder, ["run", "-qA", `${ROOT}scripts/release.ts`, "v999"]).finish()).stderr, /^The tag is v999/);
});

test("a runtime that cannot be downloaded is one plain sentence, and leaves no empty dist", async (folder) => {
  const refusing = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(null, { status: 403 }),
  );
  const env = { DENO_DIR: folder.path("cache"), HTTPS_PROXY: `http://127.0.0.1:${refusing.addr.port}`, NO_PROXY: "" };
  const { code, stderr } = await deno(folder, ["run", "-qA", `${ROOT}scripts/compile.ts`], env).finish();
  await refusing.shutdown();
  equal(code, 1);
  match(stderr, /^Deno's runtime .* could not be downloaded[^\n]*\n$/);
  ok(!exists(`${ROOT}dist`) || [...Deno.readDirSync(`${ROOT}dist`)].length > 0);
});

const STAND_INS = {
  compile: (output: string, target?: string) => Deno.writeTextFile(output, `stands in for ${target}`),
  pack: (folder: string) => Deno.writeTextFile(`${folder}/npm.tgz`, "stands in"),
};

test("a release that fails half way leaves nothing", async (folder) => {
  const compile = (output: string, target?: string) =>
    target === TARGETS["linux-arm64"] ? Promise.reject(new Error("no runtime")) : STAND_INS.compile(output);
  await rejects(release(folder.path("release"), { ...STAND_INS, compile }), /no runtime/);
  deepStrictEqual(folder.list(), []);
});

test("without buildah, container.sh says that it needs that", async (folder) => {
  const { code, stderr } = await folder.bash(
    `mkdir tools && ln -s "$(command -v dirname)" tools && PATH=$PWD/tools "$BASH" "$SCRIPT"`,
    { SCRIPT: `${ROOT}scripts/container.sh` },
  );
  deepStrictEqual([code, /^container.sh needs buildah.*\n.*\n$/.test(stderr)], [1, true]);
});

test("each archive of a release has its executable, the licences and a right sum", async (folder) => {
  await release(folder.path("release"), STAND_INS);
  const { code, stdout } = await folder.bash(
    "cd release && sha256sum --check SHA256SUMS && unzip -Z1 *.zip && tar tzf *linux-arm64.tar.gz",
  );
  deepStrictEqual([code, stdout.match(/: OK$/gm)!.length], [0, Object.keys(TARGETS).length + 1]);
  for (const name of ["x64/tee.exe", "x64/LICENSE", "x64/NOTICES.md", "arm64/tee", "arm64/LICENSE", "arm64/tee.1"]) {
    ok(stdout.includes(`${name}\n`), name);
  }
});

test("the manifests for Scoop and winget lead to tee.exe in the release's archive", async (folder) => {
  await release(folder.path("release"), STAND_INS, "https://example.com/owner/name");
  const { url, hash, extract_dir } = JSON.parse(folder.text("release/tee.json")).architecture["64bit"];
  const [, archive] = url.split(`https://example.com/owner/name/releases/download/v${manifest.version}/`);
  const { stdout } = await folder.bash(`cd release && sha256sum ${archive} && unzip -Z1 ${archive}`);
  ok(stdout.startsWith(`${hash} `) && stdout.includes(`\n${extract_dir}/tee.exe\n`), stdout);
  const installer = folder.text("release/owner.tee.installer.yaml");
  for (const fact of [url, hash.toUpperCase(), `${extract_dir}\\tee.exe`]) ok(installer.includes(fact), fact);
  for (const name of ["owner.tee.yaml", "owner.tee.locale.en-US.yaml"]) {
    ok(folder.text(`release/${name}`).includes(`PackageIdentifier: owner.tee\nPackageVersion: "${manifest.version}"`));
  }
});

test("the generated manual is current, and man reads it without a warning", async (folder) => {
  for (const [path, text] of Object.entries(PAGES)) {
    equal(Deno.readTextFileSync(ROOT + path), text, "run: deno task docs");
  }
  const { stdout, stderr } = await folder.spawn(["man", "--warnings", "-l", `${ROOT}docs/tee.1`]).finish();
  deepStrictEqual([stdout.includes("--timestamp[=FORMAT]"), stderr], [true, ""]);
});
