/** `deno task test:large`: inputs of a gibibyte and more. Needs Linux, perl and GNU time. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { bytes, noise, utf16le } from "../support/bytes.ts";
import { type Folder, test } from "../support/command.ts";
import { inPage, SAMPLES } from "../support/samples.ts";

const GIB = 2 ** 30;

/** A command that writes about `size` bytes: the file `name` over and over. */
const repeated = (name: string, size: number) =>
  `perl -0777 -ne '$n = ${size} / length; print while $n-- >= 1' ${name}`;
const block = (folder: Folder, unit: Uint8Array) =>
  folder.write("block", Buffer.alloc(Math.ceil(2 ** 20 / unit.length) * unit.length, unit));

/** Runs a script in which `measured` goes before tee, and checks the promise on memory. */
async function bounded(folder: Folder, code: string) {
  const result = await folder.bash(`set -o pipefail; measured() { /usr/bin/time -f %M -o memory "$@"; }; ${code}`);
  equal(result.code, 0, result.stderr);
  ok(Number(folder.text("memory")) < 128 * 1024, `${folder.text("memory").trim()} KiB`);
  return result;
}

test("1 GiB goes through --run and --pipe with the same checksum", async (folder) => {
  folder.write("block", noise(1 << 20));
  const { stdout } = await bounded(
    folder,
    `${repeated("block", GIB)} | cksum; measured tee -q --pipe cksum --run ${repeated("block", GIB)}`,
  );
  const [direct, piped] = stdout.split("\n");
  deepStrictEqual([piped, direct!.split(" ")[1]], [direct, `${GIB}`]);
});

for (const options of ["-t", "--plain --match=. --drop-blank --eol=lf --to=utf-16le", "--repair --plain"]) {
  test(`a line of 1 GiB goes through ${options}`, async (folder) => {
    block(folder, bytes("one word after another, and on. "));
    const { stdout } = await bounded(folder, `${repeated("block", GIB)} | measured tee ${options} | wc -c`);
    equal(Number(stdout), GIB * (options.includes("utf-16") ? 2 : 1));
  });
}

for (
  const [name, start, unit] of [["a title", "\\033]0;", "x"], ["parameters", "\\033[", "1;"], [
    "a redraw",
    "",
    "frame\r",
  ]]
) {
  test(`${name} that never ends takes no memory under --plain`, async (folder) => {
    block(folder, bytes(unit!));
    const { stdout } = await bounded(
      folder,
      `{ printf 'first\\n${start}'; ${repeated("block", GIB / 4)}; } | measured tee --plain`,
    );
    equal(stdout, start ? "first\n" : "first\nframe");
  });
}

const DISPLAYS = {
  "a display of several rows": "\x1b[2A\x1b[Kweb e\u0301\n\x1b[Kdb\n",
  "a cursor that only climbs": "x\x1b[A",
  "rows that are only inserted": "x\x1b[L",
  "a status row": "\x1b7\x1b[999;1Hstatus\x1b8line\n",
  "the alternate screen": "\x1b[?1049hline\n",
};

for (const [name, unit] of Object.entries(DISPLAYS)) {
  test(`${name} takes flat memory under --plain`, async (folder) => {
    block(folder, bytes(unit));
    const { stdout } = await bounded(
      folder,
      `{ seq 300; ${repeated("block", GIB / 16)}; } | measured tee --plain > log; head -n 9 log`,
    );
    equal(stdout, "1\n2\n3\n4\n5\n6\n7\n8\n9\n");
  });
}

test("the encoding may change on every line of a long input", async (folder) => {
  const lines = Array.from({ length: 12 }, (_, index) => `${SAMPLES.pl!.lines[index % 3]}\r\n`);
  block(folder, bytes(...lines.map((line, index) => inPage(line, [1250, 1200, 852, 65001][index % 4]!))));
  const { stdout } = await bounded(folder, `${repeated("block", GIB / 8)} | measured tee -t | sort -u`);
  equal(stdout, lines.slice(0, 3).sort().join(""));
});

test("input that is nothing but faults is escaped in flat memory", async (folder) => {
  block(folder, bytes([0xff]));
  const { stdout, stderr } = await bounded(
    folder,
    `${repeated("block", GIB / 16)} | measured tee --from=utf-8 --to=utf-32le | wc -c`,
  );
  deepStrictEqual([Number(stdout), stderr.includes(`${GIB / 16} bytes`)], [GIB, true]);
});

test("offsets and counts are right past 4 GiB", async (folder) => {
  block(folder, utf16le("fifteen letters\n"));
  folder.write("end", utf16le("会\n"), [0x00, 0xd8, 0x0a, 0x00]);
  const size = 4 * GIB + 2 ** 20;
  const { stdout, stderr } = await bounded(
    folder,
    `{ ${repeated("block", size)}; cat end; } | measured tee --inspect=json --from=utf-16le --to=ascii /dev/null`,
  );
  match(stderr, new RegExp(`^tee: 2 bytes .* offset ${size + 4}\\ntee: 1 character .* offset ${size}\\n$`));
  const report = JSON.parse(stdout);
  deepStrictEqual([report.size, report.lineEnds.lf, report.damage[0].offset], [size + 8, size / 32 + 2, size + 4]);
});
