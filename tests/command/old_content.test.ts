/** Commands that may or may not be mistakes. They run as always, and the old content of an output is not lost. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { type Folder, posixTest, script, test, until } from "../support/command.ts";

const contents = (folder: Folder) =>
  Object.fromEntries(folder.list().filter((name) => !name.startsWith(".bin")).map((name) => [name, folder.text(name)]));

const OLD = "b\na\n";

const CASES: [command: string, status: number, files: Record<string, string>][] = [
  ["tee s --run sh -c 'sleep .2; sort $0' s", 0, { s: "a\nb\n" }],
  ["tee s --run sh -c 'echo new; exec >&-; sleep .2; cp $0 copy' ./s", 0, { s: "new\n", copy: OLD }],
  ["tee s --run sh -c 'sleep .2; dd $0 2>/dev/null' if=s", 0, { s: OLD }],
  ["ln s hard; ln -s s soft; tee soft --run sort s", 0, { s: "a\nb\n", hard: "a\nb\n", soft: "a\nb\n" }],
  ["tee --plain s --run sh -c 'cat $0; sleep .2; printf \"\\033[Ac\\n\"' s", 0, { s: "b\nc\n" }],
  ["tee s --run sort -o s s", 0, { s: "a\nb\n" }],
  ["tee s --run sh -c 'echo own >$0; echo out' s", 0, { s: "out\n", "s.bak": "own\n" }],
  ["tee s --run grep c s", 1, { s: "", "s.bak": OLD }],
  ["echo x >s.bak; tee s --run sh -c 'echo half; exit 3' s", 3, { s: "half\n", "s.bak": "x\n", "s.bak.2": OLD }],
  ["tee s --run false", 1, { s: "" }],
  ["tee -a s --run false s", 1, { s: OLD }],
  ["true | tee --repair s", 0, { s: "", "s.bak": OLD }],
  ["cp s t; sleep .2 | tee --inspect s t new", 0, { s: "", "s.bak": OLD, t: "", "t.bak": OLD, new: "" }],
  ["echo x | tee --repair --match y s", 0, { s: "" }],
  ["cp s t; (sleep .2; echo x) | tee --repair s t", 0, { s: "x\n", t: "x\n" }],
  ["true | tee -t s", 0, { s: "" }],
  ["true | tee -a --repair s", 0, { s: OLD }],
];

for (const [command, status, files] of CASES) {
  posixTest(command, async (folder) => {
    folder.write("s", OLD);
    const { code, stderr } = await folder.bash(command);
    deepStrictEqual([code, contents(folder)], [status, files]);
    if ("s.bak" in files) match(stderr, /^tee: s: .* kept as s\.bak/);
    else equal(stderr, "");
  });
}

test("a file that the program names keeps its content until the program has ended", async (folder) => {
  folder.write("s", OLD);
  const running = folder.start([
    "s",
    "--run",
    ...script("console.log(1); Deno.stdin.readSync(new Uint8Array(1))"),
    "s",
  ]);
  await until(() => running.stdout === "1\n");
  equal(folder.text("s"), OLD);
  await running.finish();
  deepStrictEqual(contents(folder), { s: "1\n" });
});

posixTest("output that tee did not read to its end does not cost the old content", async (folder) => {
  folder.write("s", OLD);
  await folder.bash("tee s --run yes s | head -1");
  equal(folder.text("s.bak"), OLD);
});
