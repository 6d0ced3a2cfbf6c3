/** The lock that keeps two tees from writing two BOMs. */

import { deepStrictEqual, equal } from "node:assert/strict";
import { lockBriefly } from "../../src/host/files.ts";
import { sleep, windowsTest } from "../support/command.ts";

windowsTest("the lock makes a second tee wait, and keeps nobody from appending or reading", async (folder) => {
  const path = folder.path("log");
  using first = Deno.openSync(path, { create: true, append: true });
  using second = Deno.openSync(path, { append: true });
  const unlock = await lockBriefly(first, path);
  const events: string[] = [];
  const waiting = lockBriefly(second, path, Infinity).finally(() => events.push("locked again"));
  second.writeSync(Uint8Array.of(0x61));
  equal(folder.text("log"), "a");
  await sleep(20);
  events.push("unlocked");
  unlock();
  (await waiting)();
  deepStrictEqual(events, ["unlocked", "locked again"]);
});
