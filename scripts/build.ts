/**
 * `deno task build` writes wasm/lib. With `--check` it proves instead that wasm/lib is current: by a
 * digest of the sources always, and byte for byte if this machine has the tools that built it.
 */

import { createHash } from "node:crypto";
import { filesUnder, ROOT, run } from "./shell.ts";

const CRATE = Deno.realPathSync(`${ROOT}/wasm`);
const [BUILT, COMMITTED, RECORD] = [`${CRATE}/target/pkg`, `${CRATE}/lib`, `${CRATE}/built-from.json`];
const OUTPUTS = ["tee_core.js", "tee_core.d.ts", "tee_core_bg.js", "tee_core_bg.wasm"];
const LARGEST_WASM = 2_000_000;

function digest(paths: string[]): string {
  return paths.reduce((hash, path) => hash.update(Deno.readFileSync(path)), createHash("sha256")).digest("hex");
}

function outputDigest(folder: string): string {
  return digest(OUTPUTS.map((name) => `${folder}/${name}`));
}

/** Panic messages hold source paths, which must not depend on the machine. */
function pathFlags(): string[] {
  const registry = `${Deno.env.get("CARGO_HOME") ?? `${Deno.env.get("HOME")}/.cargo`}/registry/src`;
  return [...Deno.readDirSync(registry)].map(({ name }) => `--remap-path-prefix=${registry}/${name}=crates`);
}

await run(["cargo", "fetch", "--locked", "--quiet"], { cwd: CRATE });
await run(
  ["wasm-pack", "--quiet", "build", "--mode", "no-install", "--no-pack", "--out-dir", BUILT, "--", "--locked"],
  {
    cwd: CRATE,
    env: { CARGO_ENCODED_RUSTFLAGS: ["-Ctarget-feature=+simd128", ...pathFlags()].join("\x1f") },
  },
);
const { size } = Deno.statSync(`${BUILT}/tee_core_bg.wasm`);
if (size > LARGEST_WASM) throw new Error(`The WASM file has ${size} bytes, and the limit is ${LARGEST_WASM}`);

const versions = [["rustc", "-vV"], ["wasm-opt", "--version"]].map((command) => run(command, { capture: true }));
const fresh = {
  sources: digest([
    ...["Cargo.toml", "Cargo.lock", "build.rs"].map((name) => `${CRATE}/${name}`),
    ...filesUnder(`${CRATE}/src`, ""),
  ]),
  tools: (await Promise.all(versions)).join("").match(/^(rustc|host|LLVM|wasm-opt).*/gm)!.join("; "),
  output: outputDigest(BUILT),
};

if (Deno.args.includes("--check")) {
  const recorded: typeof fresh = JSON.parse(Deno.readTextFileSync(RECORD));
  const hasSameTools = recorded.tools === fresh.tools;
  const isCurrent = recorded.sources === fresh.sources && recorded.output === outputDigest(COMMITTED) &&
    (!hasSameTools || recorded.output === fresh.output);
  if (!isCurrent) throw new Error("wasm/lib is not built from these sources; run: deno task build");
  console.log(
    `wasm/lib is current, ${hasSameTools ? "byte for byte" : `by its digests; it was built with ${recorded.tools}`}`,
  );
} else {
  for (const name of OUTPUTS) Deno.copyFileSync(`${BUILT}/${name}`, `${COMMITTED}/${name}`);
  Deno.writeTextFileSync(RECORD, `${JSON.stringify(fresh, null, 2)}\n`);
  console.log(`Built wasm/lib: ${size} bytes of WASM`);
}
