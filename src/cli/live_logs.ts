/** Which files are live logs: they get what the line steps still hold, and are corrected afterwards. */

import { fileAt, fileBehind, isSameFile, STDIN, STDOUT } from "../host/descriptors.ts";
import { openFile } from "../io/files.ts";
import { LiveLog } from "../io/live_log.ts";
import type { Sink } from "../io/output.ts";
import type { Plan, PlannedGroup } from "./plan.ts";

/** A file that is written through two descriptors has no one size to go by. */
async function isWrittenOnce(plan: Plan, path: string): Promise<boolean> {
  const outputs = [...plan.groups.flatMap(({ files }) => files.map(fileAt)), await fileBehind(STDOUT)];
  const file = fileAt(path);
  return file !== undefined && outputs.filter((other) => isSameFile(file, other)).length <= 1;
}

/** Takes the place of `sink`, the open file at `path`, if that can be a live log and the input can pause. */
export async function asLiveLog(
  plan: Plan,
  group: PlannedGroup,
  path: string,
  sink: Sink,
  page?: number,
): Promise<Sink> {
  const isSaved = !plan.run && (plan.input === undefined ? await fileBehind(STDIN) : fileAt(plan.input));
  if (isSaved || !await isWrittenOnce(plan, path)) return sink;
  const { bom, unitLength, UTF8 } = plan.text!.core;
  const lineEnd = new Uint8Array(unitLength(page ?? UTF8)).fill(0x0a, 0, 1);
  if (lineEnd.length > 1 && bom(page!)![0] !== 0xff) lineEnd.reverse();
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
