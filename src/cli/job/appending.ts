/** How to go on with a file that already has content. */

import { readPart } from "../../files/original.ts";
import { reasonOf } from "../../host/system.ts";
import type { OpenFile } from "../../io/files.ts";
import type { Sink } from "../../io/output.ts";
import type { TextForm } from "../../text/options/resolved.ts";
import { quoted, say } from "../messages.ts";
import type { Plan } from "./plan.ts";

/** How much of each end of a file is read. A multiple of four keeps wide units aligned. */
const END_LENGTH = 32 * 1024;
/** How many bytes are looked at to tell UTF-16 from 8-bit text. */
const SAMPLE_LENGTH = 512;

type Width = "8-bit text" | "UTF-16";

function hasUtf16Bom(bytes: Uint8Array): boolean {
  return bytes[0]! + bytes[1]! === 0xff + 0xfe;
}

/** A rough look, since byte mode does not load the detector. Undefined for binary or unclear bytes. */
function widthOf(bytes: Uint8Array): Width | undefined {
  const nuls = [0, 0];
  let controls = 0;
  let wideLineEnds = 0;
  bytes.forEach((byte, index) => {
    if (byte === 0) nuls[index % 2]!++;
    else if (byte < 7 || (byte > 0x0f && byte < 0x1a)) controls++;
    else if (byte === 0x0a && (bytes[index + 1] === 0 || bytes[index - 1] === 0)) wideLineEnds++;
  });
  const [few, many] = nuls.sort((a, b) => a - b) as [number, number];
  if (many === 0) return controls * 32 <= bytes.length ? "8-bit text" : undefined;
  const isMostlyLatin = few === 0 && many * 5 >= bytes.length * 2;
  return isMostlyLatin || (few * 4 <= many && wideLineEnds > 0) ? "UTF-16" : undefined;
}

function widthOfFile(head: Uint8Array, tail: Uint8Array): Width | undefined {
  const end = (tail.length > 0 ? tail : head).subarray(-SAMPLE_LENGTH);
  // In a mixed file the last line counts.
  const lastLine = end.subarray(end.subarray(0, -2).lastIndexOf(0x0a) + 2);
  const endsInNarrowLine = end.at(-1) === 0x0a && widthOf(lastLine) === "8-bit text";
  return endsInNarrowLine ? "8-bit text" : hasUtf16Bom(head) ? "UTF-16" : widthOf(end);
}

/** Wraps a sink, to warn if the first bytes differ in width from those that the file `held`. */
function checkingWidth(sink: Sink, held: Width | undefined, warn: (message: string) => void): Sink {
  return {
    neverStalls: sink.neverStalls,
    close: () => sink.close?.(),
    write(bytes) {
      const start = bytes().subarray(0, SAMPLE_LENGTH);
      if (held && start.length > 1) {
        const added = hasUtf16Bom(start) ? "UTF-16" : widthOf(start);
        if (added && added !== held) warn(`appending ${added} to a file of ${held}; -t would convert it`);
        held = undefined;
      }
      return sink.write(bytes);
    },
  };
}

type Writing = { sink: Sink; form?: TextForm };

/** Text goes on in the encoding in which the file ends. Bytes go on as they are. */
export async function continueFile(plan: Plan, path: string, file: OpenFile, form?: TextForm): Promise<Writing> {
  const { sink, size } = file;
  const warn = (message: string): void => say(`${quoted(path)}: ${message}`);
  let head: Uint8Array, tail: Uint8Array;
  try {
    const isSmall = size <= 2 * END_LENGTH;
    head = readPart(path, 0, isSmall ? size : END_LENGTH);
    tail = isSmall ? new Uint8Array() : readPart(path, size - END_LENGTH, END_LENGTH);
  } catch (error) {
    if (form && !form.page) warn(`cannot be read to learn its encoding (${reasonOf(error)}); appending UTF-8`);
    return { sink, form: form && { ...form, bom: false } };
  }
  if (!form) return { sink: checkingWidth(sink, widthOfFile(head, tail), warn) };
  const { core: { ASCII, describeEncoding, fileEnding, unitLength }, decoding } = plan.text!;
  const wanted = form.page;
  // Given as the locale's page, the one that the user named is detected wherever the file's bytes allow it.
  const locale = wanted === undefined ? decoding.locale : { language: "", ansi: wanted, oem: wanted, console: wanted };
  const { page, missing } = fileEnding(head, tail, locale);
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
