/** Logic for Windows and macOS that can be shown on any system. */

import { deepStrictEqual, equal } from "node:assert/strict";
import { close, pipe, write } from "../../src/host/posix/descriptors.ts";
import { HUNG_UP, isReady, READABLE, whenReady, WRITABLE } from "../../src/host/posix/poll.ts";
import { keyboardSource } from "../../src/io/inputs.ts";
import { bytes, text } from "../support/bytes.ts";
import { loneTest } from "../support/command.ts";

Deno.test("at a Windows console, a read that Ctrl-C cut short is not the end, and Ctrl-Z is", async () => {
  const reads = ["one\r\n", "", "", "t\x1awo\r\n", "\x1a\r\n"];
  const source = keyboardSource(() => Promise.resolve(bytes(reads.shift()!)));
  const arrivals = [await source.read(), await source.read(), await source.read()];
  deepStrictEqual(arrivals.map((arrival) => typeof arrival === "string" ? arrival : text(arrival)), [
    "one\r\n",
    "t\x1awo\r\n",
    "end",
  ]);
});

loneTest(
  import.meta.url,
  "select, which macOS needs, tells of room, of data, of the end and of a closed descriptor",
  async () => {
    const { readEnd: reading, writeEnd: writing } = pipe();
    deepStrictEqual([isReady(writing, WRITABLE, 0, true), isReady(reading, READABLE, 1, true)], [true, false]);
    equal(await whenReady(reading, READABLE, 1, true), false);
    const data = whenReady(reading, READABLE, -1, true);
    write(writing, bytes("x"));
    deepStrictEqual([await data, isReady(reading, READABLE, 0, true)], [true, true]);
    const { readEnd: idle, writeEnd: silent } = pipe();
    const end = whenReady(idle, READABLE, -1, true);
    close(silent);
    equal(await end, true);
    [reading, writing, idle].forEach(close);
    equal(await whenReady(idle, READABLE, 60_000, true), true);
  },
);

loneTest(import.meta.url, "a pipe has hung up only when its reader has gone", async () => {
  const { readEnd: reading, writeEnd: writing } = pipe();
  equal(isReady(writing, HUNG_UP), false);
  close(reading);
  equal(await whenReady(writing, HUNG_UP), true);
  close(writing);
});
