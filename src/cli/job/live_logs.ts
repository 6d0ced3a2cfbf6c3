/** Which files are live logs: they get what the line steps still hold, and are corrected afterwards. */

import { fileAt, fileBehind, isSameFile, STDOUT } from "../../host/descriptors.ts";
import { openFile } from "../../io/files.ts";
import { LiveLog } from "../../io/live_log.ts";
import type { Sink } from "../../io/output.ts";
import { lowByteOf, unitLength, UTF8 } from "../../text/encodings/names.ts";
import type { Group } from "../arguments/typed.ts";
import { inputFile } from "../guards/guards.ts";
import type { Plan } from "./plan.ts";

/** Takes the place of `sink`, the open file at `path`, if that can be a live log and the input can pause. */
export async function asLiveLog(plan: Plan, group: Group, path: string, sink: Sink, page = UTF8): Promise<Sink> {
  const outputs = [...plan.groups.flatMap(({ files }) => files.map(fileAt)), await fileBehind(STDOUT)];
  const file = fileAt(path);
  // A draft is corrected by its offset, which a second descriptor for the same file would shift.
  const isWrittenOnce = file && outputs.filter((other) => isSameFile(file, other)).length <= 1;
  if (!isWrittenOnce || (!plan.run && await inputFile(plan.input))) return sink;
  const lineEnd = new Uint8Array(unitLength(page)).with(lowByteOf(page), 0x0a);
  let editor: Deno.FsFile | undefined;
  try {
    editor = Deno.openSync(path, { write: true });
    // Even without -a it is appended to, or a line that somebody else adds would be overwritten.
    const { sink: appender } = await openFile(path, { ...group, append: true, overlaps: true });
    await sink.close?.();
    return new LiveLog(appender, editor, lineEnd);
  } catch {
    // It may be a file that can only be appended to.
    editor?.close();
    return sink;
  }
}
