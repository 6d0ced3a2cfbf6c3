import { deepStrictEqual, doesNotMatch, equal, match } from "node:assert/strict";
import { describeProgress } from "../../src/cli/reports/progress.ts";
import { type Folder, has, IS_LINUX, testIf } from "../support/command.ts";

const SIZE = 8 << 20;

/** What a terminal gets from `command`. The pipe `slow` takes one byte, and no more for over a second. */
async function shown(folder: Folder, command: string) {
  folder.write("in", new Uint8Array(SIZE));
  folder.write("job", `mkfifo slow; { head -c 1; sleep 1.2; cat; } <slow >out &\n${command}\nwait`);
  const { stdout } = await folder.bash("script -qec 'bash job' /dev/null");
  equal(folder.read("out").length, SIZE);
  return stdout;
}

const terminalTest = (name: string, body: (folder: Folder) => unknown) => testIf(IS_LINUX && has("script"), name, body);

for (const command of ["tee --input in -q slow", "tee <in >slow"]) {
  terminalTest(`${command} shows progress, and erases it`, async (folder) => {
    match(await shown(folder, command), /^(\rtee: \d+% of 8\.0 MiB, [\d.]+ [KMG]iB\/s *)+\r {30,}\r$/);
  });
}

for (const command of ["cat in | tee >slow", "tee <in >slow 2>errors", "tee <in slow", "tee -q <in slow /dev/tty"]) {
  terminalTest(`${command} shows none`, async (folder) => {
    doesNotMatch(await shown(folder, `${command}; cat errors 2>/dev/null`), /% of/);
  });
}

terminalTest("in a narrow window the line is cut, so that it never wraps", async (folder) => {
  match(await shown(folder, "stty cols 20 rows 5; tee <in >slow"), /^[^\r]*(\r[^\r]{19})+\r$/);
});

terminalTest("a job in the background shows none", async (folder) => {
  doesNotMatch(await shown(folder, "set -m; tee <in >slow &"), /% of/);
});

Deno.test("the line has the share, the size and the rate, even of a file that grows", () => {
  deepStrictEqual([describeProgress(1 << 29, 2 ** 31, 2000), describeProgress(3072, 1024, 1000)], [
    "tee: 25% of 2.0 GiB, 256.0 MiB/s",
    "tee: 100% of 3.0 KiB, 3.0 KiB/s",
  ]);
});
