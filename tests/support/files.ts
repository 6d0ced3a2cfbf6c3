/** What the tests of --in-place, --check and the guards share. */

import { bytes, toHex, utf16le } from "./bytes.ts";
import { type Folder, type Running, sleep } from "./command.ts";

export const TEXT = "Größe geändert\r\nZugriff verweigert\r\n";
export const WIDE = utf16le(`\ufeff${TEXT}`);

/** Each regular file with its content. The folders that `bash` makes are left out. */
export function snapshot(folder: Folder) {
  const files = folder.list().filter((name) => Deno.lstatSync(folder.path(name)).isFile);
  return Object.fromEntries(files.map((name) => [name, toHex(folder.read(name))]));
}

export const temporaries = (folder: Folder) => folder.list().filter((name) => name.startsWith(".tee-"));

/** Options under which each line takes a while. */
export const SLOWLY = ["--in-place", "--eol=lf", "--exclude=(.*)\\1\\0"];

/**
 * Starts converting a file named `big`, and returns when tee is in the first half of writing. `halt` may stop
 * it there. If tee was quicker than the test, it is tried again with a larger file.
 */
export async function caughtWriting(folder: Folder, start: () => Running, halt = (_: Running) => {}) {
  for (let lines = 100_000;; lines *= 2) {
    const content = bytes(TEXT.repeat(lines));
    folder.write("big", content);
    const running = start();
    let hasEnded = false;
    running.child.status.then(() => hasEnded = true);
    while (!hasEnded && temporaries(folder).length === 0) await sleep(2);
    try {
      halt(running);
      if (Deno.statSync(folder.path(temporaries(folder)[0]!)).size < content.length / 2) return { running, content };
      running.child.kill("SIGKILL");
    } catch {
      // It has ended already.
    }
    const { code, signal, stderr } = await running.ended();
    if (stderr.startsWith("tee: ") && code !== 0 && !signal) throw new Error(stderr);
    temporaries(folder).forEach((name) => Deno.removeSync(folder.path(name)));
  }
}
