/**
 * Stands in for wasm/lib/tee_core.js in an executable. A bundler would either turn the WASM into base64, or have it
 * loaded at every start, in byte mode too.
 */

import * as glue from "../wasm/lib/tee_core_bg.js";

export * from "../wasm/lib/tee_core_bg.js";

const module = new WebAssembly.Module(Deno.readFileSync(`${import.meta.dirname}/core`));
const { exports } = new WebAssembly.Instance(module, { "./tee_core_bg.js": glue });
glue.__wbg_set_wasm(exports);
exports.__wbindgen_start();
