/**
 * Builds the core's unit tests for WASM and runs them in this Deno, since a native `cargo test` never
 * meets the SIMD kernels. Every `#[test]` under wasm/src takes part. The first failure ends the run.
 */

import { ROOT, run } from "./shell.ts";

interface TestExports {
  memory: WebAssembly.Memory;
  report_panics_to_host(): void;
  main(argumentCount: number, argumentAddress: number): number;
}

async function buildTests(): Promise<string> {
  const target = ["--target", "wasm32-unknown-unknown"];
  const command = ["cargo", "test", "-q", "--locked", "--lib", "--no-run", "--message-format=json-render-diagnostics"];
  const messages = await run([...command, ...target], { cwd: `${ROOT}/wasm`, capture: true });
  return messages.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/** Throws if a test fails. */
function runTests(module: WebAssembly.Module): void {
  let hasRunWithSimd = false;
  const imports: WebAssembly.Imports = {
    host: {
      ran_with_simd: (): void => void (hasRunWithSimd = true),
      panicked: (address: number, length: number): never => {
        throw new Error(new TextDecoder().decode(new Uint8Array(tests.memory.buffer, address, length)));
      },
    },
  };
  // The bindings import functions from wasm-bindgen's glue, which no unit test has a reason to call.
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] ??= (): never => {
      throw new Error(`a test called ${name}, which only the real build has`);
    };
  }
  const tests = new WebAssembly.Instance(module, imports).exports as unknown as TestExports;
  tests.report_panics_to_host();
  const status = tests.main(0, 0);
  if (status !== 0) throw new Error(`the tests ended with status ${status}`);
  if (!hasRunWithSimd) throw new Error("no test ran with SIMD");
}

runTests(new WebAssembly.Module(Deno.readFileSync(await buildTests())));
console.log("The unit tests pass in WASM, with SIMD");
