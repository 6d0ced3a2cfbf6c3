/** `deno task test:runtimes`: the library where its manual says that it runs, as source and as the npm tarball. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { pathToFileURL } from "node:url";
import manifest from "../../deno.json" with { type: "json" };
import { pack, TARBALL } from "../../scripts/pack.ts";
import { run } from "../../scripts/shell.ts";
import { fencesOf } from "../manual/markdown.ts";
import { utf16le } from "../support/bytes.ts";
import { DENO, Folder, ROOT, test } from "../support/command.ts";

const TOOLS = `${(await run([`${ROOT}scripts/setup/runtimes.sh`], { capture: true })).trim()}/node_modules`;

/** Throws unless the command succeeds. An import that started tee's command would copy the input to the output. */
async function outputOf(folder: Folder, ...command: string[]) {
  const env = { PATH: `${TOOLS}/.bin:${Deno.env.get("PATH")}` };
  const { code, stdout, stderr } = await folder.spawn(["env", ...command], env).finish("must not be copied");
  equal(code, 0, stdout + stderr);
  return stdout;
}

const project = new Folder();
addEventListener("unload", () => Deno.removeSync(project.root, { recursive: true }));
await pack(project.root);
project.write("package.json", "{}");
await outputOf(project, "npm", "install", "--offline", "--no-audit", `./${TARBALL}`);

/** A test in a project that has the tarball installed. */
const npmTest = (name: string, body: (folder: Folder) => unknown) =>
  test(name, (folder) => {
    Deno.symlinkSync(project.path("node_modules"), folder.path("node_modules"));
    return body(folder);
  });

const EXPECTED = {
  decoded: "Ошибка",
  detected: ["866", "Ошибка"],
  repaired: "Größe",
  lineEnds: 2,
  outputs: [true, true],
  isRawUnchanged: true,
  log: "TIME Größe\r\n",
  prompt: "Ошибка",
  isLargeWhole: true,
  errors: [true, true, "enough"],
};

const SOURCE = pathToFileURL(`${ROOT}mod.ts`).href;

/** Writes program.mjs, which exercises the library at `specifier` and hands the result to `report`. */
function writeProgram(folder: Folder, specifier: string, report = "console.log") {
  Deno.copyFileSync(`${ROOT}tests/runtimes/exercise.js`, folder.path("exercise.mjs"));
  folder.write(
    "program.mjs",
    `import * as library from "${specifier}";
    import { exercise } from "./exercise.mjs";
    exercise(library).catch((error) => error.stack).then((result) => ${report}(JSON.stringify(result)));`,
  );
}

async function expectOf(folder: Folder, ...command: string[]) {
  deepStrictEqual(JSON.parse(await outputOf(folder, ...command)), EXPECTED, command.join(" "));
}

test("Deno runs the source with no permission, and so does Node.js 24", async (folder) => {
  writeProgram(folder, SOURCE);
  await expectOf(folder, DENO, "run", "--no-prompt", "program.mjs");
  await expectOf(folder, "node24", "program.mjs");
});

test("a program that Deno bundles with the source does not become the command", async (folder) => {
  writeProgram(folder, SOURCE);
  await outputOf(folder, DENO, "bundle", "-o", "whole.js", "program.mjs");
  await expectOf(folder, DENO, "run", "--no-prompt", "whole.js");
});

npmTest("the tarball can be imported in Node.js 20 and 24, and in Bun", async (folder) => {
  match(await outputOf(folder, "node", "--version"), /^v20\./);
  writeProgram(folder, manifest.name);
  for (const runtime of [["node"], ["node24"], ["bun", "--no-install"]]) {
    await expectOf(folder, ...runtime, "program.mjs");
  }
});

npmTest("it can be required, also where require takes no ES module", async (folder) => {
  writeProgram(folder, manifest.name);
  folder.write(
    "program.cjs",
    `import("./exercise.mjs").then(({ exercise }) => exercise(require("${manifest.name}")))
    .then((result) => console.log(JSON.stringify(result)));`,
  );
  await expectOf(folder, "node", "--no-experimental-require-module", "program.cjs");
});

npmTest("esbuild bundles it in each format, with nothing of the command", async (folder) => {
  writeProgram(folder, manifest.name);
  for (
    const [format, platform, name] of [["esm", "node", "a.mjs"], ["cjs", "node", "a.cjs"], ["iife", "browser", "a.js"]]
  ) {
    const options = [`--format=${format}`, `--platform=${platform}`, `--outfile=${name}`];
    await outputOf(folder, "esbuild", "program.mjs", "--bundle", "--minify", ...options);
    await expectOf(folder, "node", name!);
    ok(!folder.text(name!).includes("Deno."));
  }
});

npmTest("the manual's examples for Node.js run, and tsc takes them as ES modules and as CommonJS", async (folder) => {
  const examples = fencesOf("docs/library.md").filter(({ language }) => language === "js");
  ok(examples.length > 0);
  folder.write("wide", utf16le("Größe\r\n"));
  Deno.writeTextFileSync(folder.path("wsl"), "#!/bin/sh\ncat wide", { mode: 0o755 });
  for (const [index, { code }] of examples.entries()) {
    const source = code.replace("@SCOPE/tee", manifest.name);
    folder.write(`${index}.mjs`, source);
    const wrapped = source.replace("new TranscodeStream()", "Duplex.from($&)");
    folder.write(`${index}.mts`, 'import { Duplex } from "node:stream";\n', wrapped);
    const stdout = await outputOf(folder, "sh", "-c", `rm -f *.txt; PATH=.:$PATH node ${index}.mjs && cat *.txt`);
    match(stdout, /Größe\r?\n$/);
  }
  folder.write(
    "use.cts",
    `import tee = require("${manifest.name}");
    export const text: Promise<string> = tee.decode(Buffer.from([1]), { from: 850 });
    // @ts-expect-error
    tee.decode("no bytes");`,
  );
  const tsc = `tsc --noEmit --strict --module node16 --typeRoots ${TOOLS}/@types --types node *.?ts`;
  for (const libraries of ["es2022", "es2022,dom"]) await outputOf(folder, "sh", "-c", `${tsc} --lib ${libraries}`);
});

npmTest("a Node.js stream loses neither its bytes nor its error while the WASM loads", async (folder) => {
  const calls = {
    decode: "decode(input)",
    inspect: "inspect(input)",
    tee: `tee(input, [{ writable: process.stdout, text: true }, createWriteStream("no/folder")])
      .then(({ outputs }) => outputs[1].error.code === "ENOENT" ? "kept" : "")`,
  };
  for (const [name, call] of Object.entries(calls)) {
    folder.write(
      "program.mjs",
      `import { createWriteStream } from "node:fs";
      import { Readable } from "node:stream";
      import { ${name} } from "${manifest.name}";
      const [output, failing] = [Readable.from([Buffer.from("kept")]), new Readable({ read() {} })];
      const results = Promise.all([output, failing].map((input) => ${call}.catch((error) => error.message)));
      output.resume(); // Node.js does this to a child's output when the child exits.
      failing.destroy(new Error("failed"));
      console.log(JSON.stringify(await results));`,
    );
    for (const runtime of ["node", "node24"]) match(await outputOf(folder, runtime, "program.mjs"), /"kept".*"failed"/);
  }
});

npmTest("copying bytes loads no WASM", async (folder) => {
  folder.write(
    "program.mjs",
    `let isLoaded = false;
    WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (real, args) => (isLoaded = true, new real(...args)) });
    const { tee } = await import("${manifest.name}");
    for (const text of [false, true]) {
      await tee(new Uint8Array(9), [{ writable: new WritableStream(), name: "log", text }], { locale: "de" });
      console.log(isLoaded);
    }`,
  );
  equal(await outputOf(folder, "node", "program.mjs"), "false\ntrue\n");
});

/** These keep Chromium from calling anything but the page. It will not start as root in its sandbox. */
const CHROMIUM = [
  ..."chromium --headless --disable-gpu --disable-quic --no-first-run".split(" "),
  ..."--disable-background-networking --disable-component-update --disable-sync".split(" "),
  ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
];

const PAGE = `<!doctype html><meta charset="utf-8">
<script>
  const report = (body) => fetch("/result", { method: "POST", body });
  addEventListener("error", ({ message }) => report(JSON.stringify(message ?? "a script did not load")), true);
</script>
<script type="module" src="program.mjs"></script>`;

npmTest("Chromium runs the page that Vite builds, with no settings", async (folder) => {
  writeProgram(folder, manifest.name, "report");
  folder.write("index.html", PAGE);
  await outputOf(folder, "vite", "build");
  const result = Promise.withResolvers();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const name = new URL(request.url).pathname.slice(1);
    if (name === "") return new Response(folder.read("dist/index.html"), { headers: { "content-type": "text/html" } });
    if (name === "result") result.resolve(await request.json());
    if (!/^assets\/[\w-]+\.js$/.test(name)) return new Response(null, { status: 204 });
    return new Response(folder.read(`dist/${name}`), { headers: { "content-type": "text/javascript" } });
  });
  const page = `http://127.0.0.1:${server.addr.port}/`;
  const browser = folder.spawn([...CHROMIUM, `--user-data-dir=${folder.path("profile")}`, page], { HOME: folder.root });
  const ended = browser.ended();
  try {
    const outcome = await Promise.race([result.promise, ended.then(({ stderr }) => new Error(stderr))]);
    if (outcome instanceof Error) throw outcome;
    browser.child.kill();
    deepStrictEqual(outcome, EXPECTED);
  } finally {
    await ended;
    await server.shutdown();
  }
});
