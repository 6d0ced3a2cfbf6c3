import { equal, ok } from "node:assert/strict";
import cases from "../cases.json" with { type: "json" };
import { fromHex, toHex } from "./bytes.ts";
import { IS_WINDOWS, testIf } from "./command.ts";

interface Case {
  name: string;
  args: string[];
  stdin: string;
  before: Record<string, string | undefined>;
  files: Record<string, string | undefined>;
  stdout: string | null;
  status: number;
  warns: boolean | null;
  out_contains?: string;
}

/** Declares a test for each case of this kind in cases.json. */
export function testCases(kind: Exclude<keyof typeof cases, "about">) {
  for (const { name, args, stdin, before, files, stdout, status, warns, out_contains } of cases[kind] as Case[]) {
    const needsPosixTools = args.some((word) => /^(sh|printf|cat )/.test(word));
    testIf(!(IS_WINDOWS && needsPosixTools), `${kind}: ${name}`, async (folder) => {
      for (const [file, hex] of Object.entries(before)) folder.write(file, fromHex(hex!));
      const result = await folder.tee(args, fromHex(stdin));
      for (const [file, hex] of Object.entries(files)) equal(toHex(folder.read(file)), hex, file);
      if (out_contains !== undefined) ok(toHex(folder.read("out")).includes(out_contains));
      if (stdout !== null) equal(toHex(result.raw), stdout);
      if (warns !== null) equal(result.stderr !== "", warns, result.stderr);
      equal(result.code, status);
    });
  }
}
