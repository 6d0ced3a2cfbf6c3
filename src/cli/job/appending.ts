/** How to go on with a file that already has content. */

import { reasonOf } from "../../host/system.ts";
import { type FileEnds, readEnds, watchingWidth } from "../../io/append.ts";
import type { OpenFile } from "../../io/files.ts";
import type { Sink } from "../../io/output.ts";
import type { TextForm } from "../../text/options/resolved.ts";
import { quoted, say } from "../messages.ts";
import type { Plan } from "./plan.ts";

type Writing = { sink: Sink; form?: TextForm };

/** Text goes on in the encoding in which the file ends. Bytes go on as they are, with a warning if they do not fit. */
export async function continueFile(plan: Plan, path: string, file: OpenFile, form?: TextForm): Promise<Writing> {
  const { sink, size } = file;
  const warn = (message: string): void => say(`${quoted(path)}: ${message}`);
  let ends: FileEnds;
  try {
    ends = readEnds(path, size);
  } catch (error) {
    if (form && form.page === undefined) {
      warn(`cannot be read to learn its encoding (${reasonOf(error)}); appending UTF-8`);
    }
    return { sink, form: form && { ...form, bom: false } };
  }
  const onMismatch = (added: string, held: string): void =>
    warn(`appending ${added} to a file of ${held}; -t would convert it`);
  if (!form) return { sink: watchingWidth(sink, ends, onMismatch) };
  const { core: { ASCII, describeEncoding, fileEnding, unitLength }, decoding } = plan.text!;
  const wanted = form.page;
  // Given as the locale's page, the one that the user named is detected wherever the file's bytes allow it.
  const locale = wanted === undefined ? decoding.locale : { language: "", ansi: wanted, oem: wanted, console: wanted };
  const { page, missing } = fileEnding(ends.head, ends.tail, locale);
  const own = page === ASCII ? undefined : page;
  if (wanted !== undefined && wanted !== own && (own !== undefined || unitLength(wanted) > 1)) {
    const [added, held] = [wanted, page].map(describeEncoding);
    warn(`appending ${added} to a file in ${held}; without --to it would keep its encoding`);
  } else if (missing > 0) {
    warn("ends in the middle of a character, which is padded so that the new text lines up");
    await sink.write(() => new Uint8Array(missing));
  }
  return { sink, form: { ...form, page: wanted ?? own, bom: false } };
}
