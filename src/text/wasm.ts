/** The Rust core. Importing this file loads it, so nothing that byte mode needs may do so. */

import { Hints, memory_of_module } from "../../wasm/lib/tee_core.js";
import type { Decoding } from "./options/resolved.ts";

export * from "../../wasm/lib/tee_core.js";

export const memory: WebAssembly.Memory = memory_of_module();

/** Valid until the next call into the core, which may grow the memory. */
export function view(address: number, length: number): Uint8Array {
  return new Uint8Array(memory.buffer, address, length);
}

/** What is known of an input before its first byte, as the core takes it. */
export function hints({ locale, saved, legacyPage, neighbours }: Partial<Decoding>, declared?: number): Hints {
  const pages = new Uint16Array(locale ? [locale.ansi, locale.oem, locale.console] : []);
  const made = new Hints(locale?.language ?? "", pages, !!saved, declared, legacyPage);
  neighbours?.forEach((count, page) => made.add_neighbours(page, count));
  return made;
}
