/**
 * Finds the files that a conversion would leave with the same text in the same encoding. Comparing bytes does not
 * find them all: pages such as 932 and 950 have two codes for some characters, and ISO-2022-JP has many ways to shift.
 */

import { copy, destinationFor } from "../io/copy.ts";
import { Output } from "../io/output.ts";
import * as core from "../text/core.ts";
import { ASCII, findEncoding, unitLength, UTF8 } from "../text/encodings.ts";
import type { Report } from "../text/report.ts";
import type { Decoding, TextForm } from "../text/resolve.ts";
import type { Original } from "./original.ts";

/** Of the text after `steps`. Undefined if the file cannot be decoded whole. */
async function digestOf(original: Original, decoding: Decoding, steps: TextForm["steps"]): Promise<string | undefined> {
  const hash = (await import("node:crypto")).createHash("sha256");
  const output = new Output("digest", { write: (bytes) => void hash.update(bytes()) });
  let hasFailed = false;
  await copy([original.source()], [destinationFor(output, [0], { bom: false, steps }, core)], {
    text: { core, decoding: { ...decoding, errors: "strict" }, notify: () => {} },
    onFailure: () => hasFailed = true,
    onReadError: () => hasFailed = true,
  });
  return hasFailed ? undefined : hash.digest("hex");
}

/** Whether the file is all in the code page that `form` asks for, with no BOM before or after. */
function staysInPage({ encodings, boms }: Report, { page = UTF8, bom }: TextForm): boolean {
  // Unicode has one code for each character, so there the bytes tell.
  if (page === UTF8 || unitLength(page) > 1 || bom || boms.length > 0) return false;
  const pages = encodings.map(({ encoding }) => findEncoding(encoding)!.page);
  return pages.includes(page) && pages.every((other) => other === page || other === ASCII);
}

/** False also where comparing the bytes gives the answer. */
export async function keepsItsText(
  original: Original,
  report: Report,
  decoding: Decoding,
  form: TextForm,
): Promise<boolean> {
  if (!staysInPage(report, form)) return false;
  const before = await digestOf(original, { ...decoding, repair: false }, {});
  return before !== undefined && before === await digestOf(original, decoding, form.steps);
}
