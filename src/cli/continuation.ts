/** How to go on with a file that already has content. */

import { reasonOf } from "../host/system.ts";
import { type FileEnds, readEnds, watchingWidth } from "../io/append.ts";
import type { OpenFile } from "../io/files.ts";
import type { Sink } from "../io/output.ts";
import type { TextForm } from "../text/options/resolved.ts";
import { quoted, say } from "./messages.ts";
import type { Plan } from "./plan.ts";

export interface Continuation {
  sink: Sink;
  form: TextForm | undefined;
}

export async function continuation(
  plan: Plan,
  path: string,
  { sink, size }: OpenFile,
  form: TextForm | undefined,
): Promise<Continuation> {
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
  if (!form) {
    const watched = watchingWidth(
      sink,
      ends,
      (added, held) => warn(`appending ${added} to a file of ${held}; -t would convert it`),
    );
    return { sink: watched, form };
  }
  const { core: { ASCII, describeEncoding, fileEnding, unitLength }, decoding } = plan.text!;
  const wanted = form.page;
  // As the likeliest page, the one that the user named wins wherever the file allows it.
  const locale = wanted === undefined ? decoding.locale : { language: "", ansi: wanted, oem: wanted, console: wanted };
  const { page, missing } = fileEnding(ends.head, ends.tail, locale);
  const own = page === ASCII ? undefined : page;
  if (wanted !== undefined && wanted !== own && (own !== undefined || unitLength(wanted) > 1)) {
    warn(
      `appending ${describeEncoding(wanted)} to a file in ${
        describeEncoding(page)
      }; without --to it would keep its encoding`,
    );
  } else if (missing > 0) {
    warn("ends in the middle of a character, which is padded so that the new text lines up");
    await sink.write(() => new Uint8Array(missing));
  }
  return { sink, form: { ...form, page: wanted ?? own, bom: false } };
}
