/** A regular file follows the input while line steps hold text, and ends as the log of the recording. */

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { copy, destinationFor } from "../../src/io/copy.ts";
import { openFile } from "../../src/io/files.ts";
import { LiveLog } from "../../src/io/live_log.ts";
import { Output } from "../../src/io/output.ts";
import { type Arrival, Source } from "../../src/io/source.ts";
import * as core from "../../src/text/core.ts";
import type { OutputOptions } from "../../src/text/options/given.ts";
import { bytes, text } from "../support/bytes.ts";
import { type Folder, posixTest, test, until } from "../support/command.ts";
import { RECORDINGS, sequence } from "../support/emulator.ts";
import { check, fc, through } from "../support/property.ts";

const FIRST_FRAME = "db: starting\nweb: ok\n";
const REDRAW = "\x1b[2Adb: ok\x1b[K\n\n";

for (const [args, before] of [[[], ""], [["-a"], "earlier\n"]] as const) {
  test(`a file ends with the last frame only, and a pipe gets both: ${args}`, async (folder) => {
    folder.write("log", "earlier\n");
    const running = folder.start(["--plain", ...args, "log"]);
    await running.write(FIRST_FRAME);
    await folder.holds("log", before + FIRST_FRAME);
    await running.write(REDRAW);
    await folder.holds("log", `${before}${FIRST_FRAME}db: ok\n`);
    equal((await running.finish()).stdout, `${FIRST_FRAME}db: ok\n`);
    equal(folder.text("log"), `${before}db: ok\nweb: ok\n`);
  });

  test(`what another writer added is never cut: ${args}`, async (folder) => {
    const running = folder.start(["--plain", ...args, "log"]);
    await running.write(FIRST_FRAME);
    await folder.holds("log", FIRST_FRAME);
    Deno.writeTextFileSync(folder.path("log"), "other\n", { append: true });
    await running.finish(`${REDRAW}end\n`);
    equal(folder.text("log"), `${FIRST_FRAME}other\ndb: ok\nend\n`);
  });
}

for (const step of ["--plain", "--match=test", "--exclude=noise"]) {
  test(`a file gets the unfinished line once the input is quiet, and a pipe does not: ${step}`, async (folder) => {
    const running = folder.start([step, "log"]);
    await running.write("Running slow_test ... ");
    await folder.holds("log", "Running slow_test ... ");
    equal(running.stdout, "");
    await running.finish("ok\n");
    equal(folder.text("log"), "Running slow_test ... ok\n");
  });
}

posixTest("a signal leaves the corrected log", async (folder) => {
  const running = folder.start(["--plain", "--to=bigendianunicode", "log"]);
  const log = () => folder.list().includes("log") && new TextDecoder("utf-16be").decode(folder.read("log"));
  await running.write("10%");
  await until(() => log() === "10%");
  await running.write("\r20%");
  await until(() => log() === "10%\n20%");
  running.child.kill("SIGTERM");
  await running.ended();
  equal(log(), "20%");
});

test("a strict error leaves the corrected log too", async (folder) => {
  const running = folder.start(["--plain", "--from=utf-8", "--errors=strict", "log"]);
  await running.write(FIRST_FRAME);
  await folder.holds("log", FIRST_FRAME);
  equal((await running.finish(bytes(REDRAW, Uint8Array.of(0xff)))).code, 1);
  equal(folder.text("log"), "db: ok\nweb: ok\n");
});

test("a file that is named twice gets one copy", async (folder) => {
  await folder.tee(["--plain", "log", "./log"], "one\n");
  equal(folder.text("log"), "one\n");
});

/** Text, a number of pauses, or something to do meanwhile. */
type Moment = string | number | (() => void);

/** Pauses take no time here. */
class Scripted extends Source {
  constructor(private moments: Moment[]) {
    super();
  }

  protected next(patience: number | undefined): Promise<Arrival> {
    const moment = this.moments.shift();
    if (moment === undefined || typeof moment === "string") return Promise.resolve(moment ? bytes(moment) : "end");
    if (typeof moment === "function") moment();
    else if (moment > 0 && patience !== undefined) return (this.moments.unshift(moment - 1), Promise.resolve("pause"));
    return this.next(patience);
  }
}

/** Returns the log, and how often it was cut. */
async function live(folder: Folder, moments: Moment[], options: OutputOptions = { plain: true }) {
  folder.write("log");
  const editor = Deno.openSync(folder.path("log"), { write: true });
  let cuts = 0;
  editor.truncateSync = (length) => (cuts++, Deno.truncateSync(folder.path("log"), length));
  const { sink } = await openFile(folder.path("log"), { append: true });
  const output = new Output("log", new LiveLog(sink, editor, bytes(options.to === "utf-16" ? "\n\0" : "\n")));
  const fail = (...args: unknown[]) => ok(false, String(args));
  await copy([new Scripted([...moments])], [
    destinationFor(output, [0], core.resolveTextForm(options, undefined), core),
  ], {
    text: { core, decoding: core.resolveDecoding({ from: "utf-8" }), notify: () => {} },
    onFailure: fail,
    onReadError: fail,
  });
  return { log: folder.read("log"), cuts };
}

const recorded = async (moments: Moment[], options: OutputOptions = { plain: true }) =>
  (await through(bytes(...moments.filter((it) => typeof it === "string")), { from: "utf-8", ...options })).output;

const pauses = fc.constantFrom(1, 1, 2, 7, 15);
const words = fc.constantFrom("a", "two words ", "ਊ語", "long ".repeat(20), "line\n".repeat(130), "\n", "\n", "\r\n");
const moves = fc.oneof(
  sequence("AABCDFGHJKLM", 3),
  fc.constantFrom("\r", "\x1b7", "\x1b8", "\x1b[?1049h", "\x1b[?1049l"),
);
const forms = fc.constantFrom<OutputOptions[]>(
  { plain: true },
  { plain: true, to: "utf-16", eol: "crlf" },
  { plain: true, to: "iso-2022-jp", dropBlank: true, exclude: "two" },
  { match: "a$" },
);

test("a live run with pauses at random places leaves the file of the recording, and cuts it at most once", (folder) =>
  check(
    fc.asyncProperty(fc.array(fc.oneof(words, words, moves, pauses), { size: "+1" }), forms, async (moments, form) => {
      const { log, cuts } = await live(folder, moments, form);
      deepStrictEqual(log, await recorded(moments, form));
      ok(cuts <= 1);
    }),
  ));

test("so do real programs", (folder) =>
  check(
    fc.asyncProperty(
      fc.constantFrom(...RECORDINGS),
      fc.array(fc.tuple(fc.integer({ min: 20, max: 900 }), pauses), { minLength: 1 }),
      async (name, rhythm) => {
        const chars = [...Deno.readTextFileSync(new URL(`../recordings/${name}`, import.meta.url))];
        const moments: Moment[] = [];
        for (let index = 0; chars.length > 0; index++) {
          const [length, count] = rhythm[index % rhythm.length]!;
          moments.push(chars.splice(0, length).join(""), count);
        }
        equal(text((await live(folder, moments)).log), text(await recorded(moments)));
      },
    ),
    30,
  ));

test("text that is only added never makes the file shrink", (folder) =>
  check(
    fc.asyncProperty(fc.array(fc.oneof(words, pauses), { size: "+1" }), async (moments) => {
      equal((await live(folder, moments)).cuts, 0);
    }),
    50,
  ));

test("beside another writer, no line of either is lost", (folder) => {
  const other = () => Deno.writeTextFileSync(folder.path("log"), "other\n", { append: true });
  return check(
    fc.asyncProperty(fc.array(fc.oneof(words, words, moves, pauses, fc.constant(other))), async (moments) => {
      const log = text((await live(folder, moments)).log);
      equal(log.split("other\n").length - 1, moments.filter((it) => it === other).length);
      for (const line of text(await recorded(moments)).split(/\r?\n/)) {
        ok(log.replaceAll("other\n", "").includes(line), line);
      }
    }),
  );
});

test("a display that never ends does not fill the disk with its frames", async (folder) => {
  const frame = (index: number) => `${index} ${"x".repeat(999)}\n`.repeat(100);
  let size = 0;
  const redraws = Array.from({ length: 60 }, (_, index) => [`\x1b[100A${frame(index)}`, 15]).flat();
  const { log } = await live(folder, [frame(0), 1, ...redraws, () => size = folder.read("log").length]);
  ok(size < 4 << 20 && text(log) === frame(59));
});

test("a long run is corrected on its way, so that little is held", async (folder) => {
  const block = `${"x".repeat(999)}\n`.repeat(500);
  for (const pause of [0, 1]) {
    let start = "";
    const look = () => start = folder.text("log").slice(0, 15);
    const moments = [FIRST_FRAME, 1, REDRAW, ...Array(20).fill([block, pause]).flat(), look];
    const { log, cuts } = await live(folder, moments);
    deepStrictEqual([start, cuts], ["db: ok\nweb: ok\n", 1]);
    ok(text(log) === text(await recorded(moments)));
  }
});
