/** What only Linux can arrange around --in-place on the Windows build: a full disk, and a console. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { toHex } from "../support/bytes.ts";
import { test, testIf, until } from "../support/command.ts";
import { SLOWLY, temporaries, TEXT, WIDE } from "../support/files.ts";
import { ENGLISH, onConsole, WINE_TEE } from "../support/wine.ts";

const MOUNTS = 'd=$(mktemp -d) && mount -t tmpfs none "$d" && umount "$d"; s=$?; rmdir "$d"; exit $s';
/** Wine opens files in its server, which a private mount would not reach. */
const CAN_MOUNT = new Deno.Command("sh", { args: ["-c", MOUNTS] }).outputSync().success;

testIf(CAN_MOUNT, "a full disk in the middle of --in-place leaves the old file whole", async (folder) => {
  const content = TEXT.repeat(20_000);
  equal((await folder.bash("mkdir disk && mount -t tmpfs -o size=2m none disk")).code, 0);
  try {
    folder.write("disk/big", content);
    const { code, stderr } = await folder.spawn([...WINE_TEE, "--in-place", "--to=utf-32", "disk\\big"], ENGLISH)
      .finish();
    match(stderr, /big.*: not converted: .*(full|space)/i);
    const left = [...Deno.readDirSync(folder.path("disk"))].map(({ name }) => name);
    deepStrictEqual([code, left, folder.text("disk/big") === content], [1, ["big"], true]);
  } finally {
    await folder.bash("umount --lazy disk");
  }
});

test("on a console, long work shows progress, and Ctrl-C leaves only the old file", async (folder) => {
  const content = `${TEXT.replace("\r\n", " ").repeat(50).replaceAll("\r\n", " ")}\r\n`.repeat(20_000);
  folder.write("big", content);
  await onConsole(folder, [...SLOWLY, "big"], async (tmux) => {
    await until(async () => temporaries(folder).length > 0 && /\d+% of/.test(await tmux("capture-pane", "-p")));
    await tmux("send-keys", "C-c");
    await folder.holds("status", "130\n");
  });
  deepStrictEqual(temporaries(folder), []);
  ok(folder.text("big") === content);
});

test("on a console, a file that was meant as the input is kept", async (folder) => {
  folder.write("a.txt", WIDE);
  await onConsole(folder, ["--repair", "a.txt"], async (tmux) => {
    await folder.holds("status", "1\n");
    await until(async () => /tee.exe\s*--in-place/.test((await tmux("capture-pane", "-p")).replaceAll("\n", "")));
  });
  equal(toHex(folder.read("a.txt")), toHex(WIDE));
});
