/** `deno task pack` writes the library as an npm tarball to dist/. It needs tar. */

// deno-lint-ignore-file no-import-prefix -- an import map would be read at every start of the command
import { Buffer } from "node:buffer";
import { dts } from "npm:rollup-plugin-dts@6.2.3";
import { type OutputOptions, type Plugin, rollup } from "npm:rollup@4.53.3";
import ts from "npm:typescript@5.9.3";
import manifest from "../deno.json" with { type: "json" };
import { ROOT, run } from "./shell.ts";

export const TARBALL = `tee-${manifest.version}-npm.tgz`;

const ENTRY = Deno.realPathSync(`${ROOT}/src/library/mod.ts`);

/** What Node.js 20 and browsers have in common. */
const COMPILER: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ["es2023", "esnext.disposable", "dom", "dom.iterable", "dom.asynciterable"].map((name) => `lib.${name}.d.ts`),
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  strict: true,
};

const PACKAGE = {
  name: manifest.name,
  version: manifest.version,
  description: "Turns whatever a Windows program wrote into readable text: detects encodings, and repairs mojibake",
  license: manifest.license,
  engines: { node: ">=20" },
  main: "./index.cjs",
  types: "./index.d.cts",
  exports: {
    ".": {
      import: { types: "./index.d.mts", default: "./index.mjs" },
      default: { types: "./index.d.cts", default: "./index.cjs" },
    },
    "./package.json": "./package.json",
  },
};

/** Throws if the library uses something that only Deno or a newer Node.js has. */
function checkPortability(): void {
  const program = ts.createProgram([ENTRY], { ...COMPILER, noEmit: true });
  const faults = ts.getPreEmitDiagnostics(program);
  if (faults.length > 0) throw new Error(ts.formatDiagnostics(faults, ts.createCompilerHost(COMPILER)));
}

/** A module that holds the WASM as text. A file beside the code would need settings in each user's bundler. */
function inlined(wasm: Uint8Array<ArrayBuffer>): string {
  const module = new WebAssembly.Module(wasm);
  const sources = [...new Set(WebAssembly.Module.imports(module).map(({ module }) => JSON.stringify(module)))];
  return `${sources.map((source, index) => `import * as imports${index} from ${source};`).join("\n")}
const base64 = "${Buffer.from(wasm).toString("base64")}";
function decoded() {
  if (globalThis.Buffer) return globalThis.Buffer.from(base64, "base64");
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
const imports = { ${sources.map((source, index) => `${source}: imports${index}`)} };
export const { ${WebAssembly.Module.exports(module).map(({ name }) => name)} } =
  new WebAssembly.Instance(new WebAssembly.Module(decoded()), imports).exports;`;
}

const SOURCES: Plugin = {
  name: "sources",
  load(path) {
    if (path.endsWith(".wasm")) return inlined(Deno.readFileSync(path));
    if (!path.endsWith(".ts")) return null;
    return ts.transpileModule(Deno.readTextFileSync(path), { compilerOptions: COMPILER }).outputText;
  },
};

async function bundle(plugin: Plugin, outputs: OutputOptions[]): Promise<void> {
  const build = await rollup({ input: { index: ENTRY }, plugins: [plugin] });
  for (const output of outputs) await build.write(output);
  await build.close();
}

/** Writes `TARBALL` into `folder`, which must exist. */
export async function pack(folder: string): Promise<void> {
  checkPortability();
  const work = Deno.makeTempDirSync();
  const dir = `${work}/package`;
  const named = (ending: string): OutputOptions => (
    { dir, entryFileNames: `[name].${ending}`, chunkFileNames: `[name].${ending}` }
  );
  try {
    // Jest runs CommonJS without `import()`.
    await bundle(SOURCES, [named("mjs"), { ...named("cjs"), format: "cjs", dynamicImportInCjs: false }]);
    await bundle(dts({ compilerOptions: COMPILER }), [named("d.mts"), named("d.cts")]);
    for (const name of ["LICENSE", "NOTICES.md"]) Deno.copyFileSync(`${ROOT}/${name}`, `${dir}/${name}`);
    Deno.copyFileSync(`${ROOT}/docs/library.md`, `${dir}/README.md`);
    Deno.writeTextFileSync(`${dir}/package.json`, `${JSON.stringify(PACKAGE, null, 2)}\n`);
    await run(["tar", "czf", TARBALL, "-C", work, "package"], { cwd: folder });
  } finally {
    Deno.removeSync(work, { recursive: true });
  }
}

if (import.meta.main) {
  Deno.mkdirSync(`${ROOT}/dist`, { recursive: true });
  await pack(`${ROOT}/dist`);
  console.log(`Built dist/${TARBALL}`);
}
