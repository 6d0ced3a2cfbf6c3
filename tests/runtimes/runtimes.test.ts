/** `deno task test:runtimes`: the library where its manual says that it runs. scripts/setup/runtimes.sh installs those. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { DENO, type Folder, ROOT, test } from "../support/command.ts";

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
    ${report}(JSON.stringify(await exercise(library).catch((error) => error.stack)));`,
  );
}

async function bundle(folder: Folder, ...args: string[]) {
  const { code, stderr } = await folder.spawn([DENO, "bundle", ...args]).finish();
  equal(code, 0, stderr);
}

const bundleLibrary = (folder: Folder) => bundle(folder, "--platform=browser", "-o", "tee.js", `${ROOT}mod.ts`);

async function expectOf(folder: Folder, command: string[]) {
  // An import that started the command would copy this to the output.
  const { code, stdout, stderr } = await folder.spawn(command).finish("must not be copied");
  equal(code, 0, stderr);
  deepStrictEqual(JSON.parse(stdout), EXPECTED);
}

test("Deno runs the source, with no permission", async (folder) => {
  writeProgram(folder, SOURCE);
  await expectOf(folder, [DENO, "run", "--no-prompt", "program.mjs"]);
});

test("Node.js 24 runs the source", async (folder) => {
  match((await folder.spawn(["node", "--version"]).finish()).stdout, /^v24\./);
  writeProgram(folder, SOURCE);
  await expectOf(folder, ["node", "program.mjs"]);
});

test("a Node.js stream loses neither its bytes nor its error while the WASM loads", async (folder) => {
  for (const call of ["decode", "inspect"]) {
    folder.write(
      "program.mjs",
      `import { Readable } from "node:stream";
      import { ${call} } from "${SOURCE}";
      const [output, failing] = [Readable.from([Buffer.from("kept")]), new Readable({ read() {} })];
      const results = Promise.all([${call}(output), ${call}(failing).catch((error) => error.message)]);
      output.resume(); // Node.js does this to a child's output when the child exits.
      failing.destroy(new Error("failed"));
      console.log(JSON.stringify(await results));`,
    );
    for (const runtime of [["node"], [DENO, "run"]]) {
      const { stdout, stderr } = await folder.spawn([...runtime, "program.mjs"]).finish();
      match(stdout, /"kept".*"failed"/, `${runtime}: ${stdout}${stderr}`);
    }
  }
});

test("copying bytes loads no WASM, as a hook of Node.js shows", async (folder) => {
  folder.write(
    "program.mjs",
    `import { registerHooks } from "node:module";
    let isLoaded = false;
    registerHooks({ resolve: (specifier, context, next) => (isLoaded ||= specifier.endsWith(".wasm"), next(specifier, context)) });
    const { tee } = await import("${SOURCE}");
    for (const text of [false, true]) {
      await tee(new Uint8Array(9), [{ writable: new WritableStream(), name: "log", text }], { locale: "de" });
      console.log(isLoaded);
    }`,
  );
  equal((await folder.spawn(["node", "program.mjs"]).finish()).stdout, "false\ntrue\n");
});

test("Bun runs a bundle of the library", async (folder) => {
  await bundleLibrary(folder);
  writeProgram(folder, "./tee.js");
  await expectOf(folder, ["bun", "--no-install", "program.mjs"]);
});

test("the bundle has no `using`, which Node.js 20 and older browsers cannot parse", async (folder) => {
  await bundleLibrary(folder);
  equal(folder.text("tee.js").match(/(^\s*|for \()(await )?using [\w$]+ (=|of) .*/gm), null);
});

test("a program that is bundled together with the library does not become the command", async (folder) => {
  writeProgram(folder, SOURCE);
  await bundle(folder, "-o", "whole.js", "program.mjs");
  await expectOf(folder, ["bun", "--no-install", "whole.js"]);
  await expectOf(folder, [DENO, "run", "--no-prompt", "whole.js"]);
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

test("Chromium runs a bundle of the library", async (folder) => {
  await bundleLibrary(folder);
  writeProgram(folder, "./tee.js", "report");
  const result = Promise.withResolvers();
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const name = new URL(request.url).pathname.slice(1);
    if (name === "") return new Response(PAGE, { headers: { "content-type": "text/html" } });
    if (name === "result") result.resolve(await request.json());
    if (!/^\w+\.m?js$/.test(name)) return new Response(null, { status: 204 });
    return new Response(folder.read(name), { headers: { "content-type": "text/javascript" } });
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
