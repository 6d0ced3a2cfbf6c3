import { deepStrictEqual, equal } from "node:assert/strict";
import { repair } from "../../mod.ts";
import { decode } from "../../scripts/convert.ts";
import recordings from "../powershell.json" with { type: "json" };
import { bytes, fromHex, text, utf16be, utf16le } from "../support/bytes.ts";
import { through } from "../support/property.ts";
import { assertUntouched } from "../support/repair.ts";
import { inPage, paragraph } from "../support/samples.ts";

for (const { written, console, route, text: sent, lossless, bytes: hex } of recordings.captures) {
  const fate = lossless ? "comes back exactly" : "gets nothing invented";
  Deno.test(`${sent.slice(0, 8)}... in ${written} through ${route} under ${console} ${fate}`, async () => {
    for (const sizes of [[Infinity], [1]]) {
      const mended = text((await through(fromHex(hex), { repair: true }, sizes)).output);
      const known = `${sent}${decode(fromHex(hex))}\ufffd`.replaceAll("\0", "");
      if (lossless) equal(mended, sent);
      deepStrictEqual([...mended].filter((character) => !known.includes(character)), []);
    }
  });
}

Deno.test("PowerShell 5.1's error record loses all its NULs and keeps its line ends", async () => {
  const record = (message: string, quote: string) =>
    `wsl : ${message}\r\nAt line:1 char:1\r\n+ wsl -d x 2>&1\r\n+ ~~~~~~~~~~~~~\r\n` +
    `    + CategoryInfo          : NotSpecified: (${quote}:String) [], RemoteException\r\n` +
    "    + FullyQualifiedErrorId : NativeCommandError\r\n \r\n";
  const spread = (sample: string, page: number) => decode(utf16le(sample), { from: String(page) });
  const messages = [
    ["There is no distribution with that name.", 437],
    ["Die Größe des Datenträgers ist ungültig.", 850],
    ["Access denied.", 437],
  ] as const;
  for (const [message, page] of messages) {
    const line = spread(message, page);
    // A line of more than 40 characters is quoted by its first and last 15.
    const quote = line.length > 40 ? `${line.slice(0, 15)}...${line.slice(-15)}` : line;
    const log = `${record(line, quote)}\0\r\n\0${spread("Error code: 5", page)}\r\n\0\r\n\0\r\n`;
    const right = record(message, line.length > 40 ? `${message.slice(0, 8)}...${message.slice(-7)}` : message);
    equal(await repair(log), `${right}Error code: 5\r\n`);
  }
});

/** What PowerShell makes of UTF-16 whose bytes are all ASCII. */
const throughPowerShell = (sample: string) => `${text(utf16le(sample)).replace(/[\r\n]/g, "\r\n")}\r\n`;

Deno.test("line ends of spread UTF-16 come back as they were", async () => {
  for (const sample of ["one\r\ntwo\r\n", "one\r\n\r\n\r\ntwo\r\n\r\n", "one\ntwo\n\nthree\n"]) {
    equal(await repair(throughPowerShell(sample)), sample);
  }
});

Deno.test("a cut through a character is closed", async () => {
  const sample = "Soubor nelze otevřit\r\nčeka se na dalši čast\r\n";
  equal(await repair(throughPowerShell(sample)), sample);
});

Deno.test("ordinary lines between the pieces stay", async () => {
  const record = "wsl : N\0o\0t\0 \0n\0o\0w\0\r\nAt line:1 char:1\r\n\0\r\n\0B\0y\0e\0\r\n\0\r\n\0\r\n";
  equal(await repair(record), "wsl : Not now\r\nAt line:1 char:1\r\nBye\r\n");
});

Deno.test("data with controls between its fields stays", async () => {
  const hive = ["id\x01x\x02y\x03z\r\n", "a\x01b\x01c\x01d\x01e\x01\n1\x012\x013\x014\x015\x01\n"];
  const fix = "8=FIX.4.2\x019=5\x0135=0\x0110=161\x01\n";
  const irc = "\x02a\x02b\x034c\x03d\x02e\x02\n";
  const prompt = "\x01\x1b[1m\x02$\x01\x1b[0m\x02 ls\n";
  for (const sample of [...hive, fix, irc, prompt]) await assertUntouched(sample);
});

Deno.test("NULs between records, or from a crash, stay", async () => {
  const numbers = Array.from({ length: 29 }, (_, index) => `${index + 1}\0`).join("");
  const samples = [
    numbers,
    `${numbers}\n`,
    "Fix\n\0Add\n\0Tidy up\n\0Größe\n\0",
    "a\0b\0c\0d\0e\0\n",
    "id\n\0\n\0ok\n",
    "2\n10\n\0\n",
    "7\0src/main.rs\n\0",
    "a.txt\x001\0x\nb.txt\x002\0y\n",
    "\0\0\0\0after a crash\n",
    "one\0two\0three\0",
    "a line\n\0\nanother\n",
    "a\0\n",
  ];
  for (const sample of samples) await assertUntouched(sample);
});

Deno.test("UTF-16 that went through LF-to-CRLF translation is mended", async () => {
  const sample = "one\r\n上 😊 two\r\nthree\r\n";
  for (const encode of [utf16le, utf16be]) {
    for (const original of [`\ufeff${sample}`, sample, `\ufeff${sample.replaceAll("\r", "")}`]) {
      const damaged = bytes([...encode(original)].flatMap((byte) => byte === 10 ? [13, 10] : [byte]));
      for (const sizes of [[Infinity], [1]]) {
        equal(text((await through(damaged, { repair: true }, sizes)).output), sample);
      }
    }
  }
});

Deno.test("8-bit text behind a UTF-16 BOM is read as what it is", async () => {
  for (const page of [65001, 850]) {
    equal(await repair(bytes([0xff, 0xfe], inPage(paragraph("de"), page))), paragraph("de"));
  }
  equal(await repair(bytes([0xff, 0xfe], "no line end at all"), { from: "utf-16" }), "no line end at all");
});
