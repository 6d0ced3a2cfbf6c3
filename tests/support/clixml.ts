/** Reads what --powershell writes, and fails on anything that PowerShell might not take. */

import { equal, ok } from "node:assert/strict";

const DOCUMENT =
  /^<Objs Version="1\.1\.0\.1" xmlns="http:\/\/schemas\.microsoft\.com\/powershell\/2004\/04">(.*)<\/Objs>$/;

/** The strings of each document. */
export function documentsOf(output: string) {
  const [header, ...lines] = output.split("\n");
  equal(header, "#< CLIXML");
  equal(lines.pop(), "", "the last document ends its line");
  ok(lines.length > 0);
  return lines.map((line) => {
    const parts = DOCUMENT.exec(line)?.[1]?.split("</S>");
    ok(parts?.pop() === "", `not a document: ${line.slice(0, 200)}`);
    return parts!.map((part) => {
      ok(part.startsWith("<S>") && !/[^ -~]|[<>&_]/.test(part.slice(3).replace(/_x[\dA-F]{4}_/g, "")), part);
      return part.slice(3).replace(/_x(.{4})_/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    });
  });
}

export const stringsOf = (output: string) => documentsOf(output).flat();
