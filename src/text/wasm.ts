/** The Rust core. Importing this file loads it, so nothing that byte mode needs may do so. */

import { memory_of_module } from "../../wasm/lib/tee_core.js";

export * from "../../wasm/lib/tee_core.js";

export const memory: WebAssembly.Memory = memory_of_module();

/** Valid until the next call into the core, which may grow the memory. */
export function view(address: number, length: number): Uint8Array {
  return new Uint8Array(memory.buffer, address, length);
}
