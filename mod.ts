/**
 * A tee that never changes a byte unless asked, and that turns whatever a Windows program wrote into
 * readable text when it is. Run this module for the command; import it for the library.
 *
 * Start with {@linkcode decode} for a string, {@linkcode TranscodeStream} for a stream, and {@linkcode tee} for several
 * outputs. The library needs no permissions. Its WASM core is loaded on first use, which is why every function is
 * asynchronous.
 *
 * @module
 */

export * from "./src/library/mod.ts";

if (import.meta.main) await import("./main.ts");
