/** What tee itself says: messages on standard error, and reports on standard output. */

import { hasLibc } from "../host/ffi.ts";
import { isReady, WRITABLE } from "../host/posix/poll.ts";
import { attempt, IS_WINDOWS, reasonOf } from "../host/system.ts";
import type { Sink } from "../io/output.ts";
import { standardSink } from "../io/sinks.ts";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (c) => ESCAPES[c] ?? `\\${c.charCodeAt(0).toString(8).padStart(3, "0")}`);
}

/** A file name as GNU tools show it: quoted for a shell if it needs to be. */
export function quoted(name: string): string {
  // These are everyday parts of a path on Windows.
  const telling = IS_WINDOWS ? name.replace(/[\\:*?]/g, "/") : name;
  if (/^(?![#~])[\w%+,\-./@\]{}#~\u00a1-\uffff]+$/.test(telling)) return name;
  if (name.includes("'") && !/[\p{Cc}!"$&()*;<=>?[\\^`|]/u.test(name)) return `"${name}"`;
  const inside = name.replaceAll("'", "'\\''").replace(/\p{Cc}+/gu, (controls) => `'$'${escapeControls(controls)}''`);
  return /\p{Cc}$/u.test(name) ? `'${inside.slice(0, -1)}` : `'${inside}'`;
}

/** Whether standard error can take a message without blocking. */
export function canSay(): boolean {
  return hasLibc ? isReady(2, WRITABLE) : Deno.stderr.isTerminal();
}

const windows = IS_WINDOWS && !Deno.stderr.isTerminal() ? await import("../host/powershell.ts") : undefined;

/** Writes without waiting for the event loop. A failure is ignored, since there is nowhere left to report it. */
export function writeNow(stream: Pick<Deno.FsFile, "writeSync">, bytes: Uint8Array): void {
  attempt(() => {
    while (bytes.length > 0) bytes = bytes.subarray(stream.writeSync(bytes));
  });
}

function write(text: string): void {
  writeNow(Deno.stderr, windows?.asPowerShellReadsErrors(text) ?? new TextEncoder().encode(text));
}

/** How many columns of the terminal's last line hold a status. */
let statusWidth = 0;

/** Shows `status`, which is ASCII, in place of the last one. Spaces erase that, since they work on any terminal. */
export function showStatus(status: string): void {
  write(`\r${status.padEnd(statusWidth)}`);
  statusWidth = Math.max(statusWidth, status.length);
}

export function eraseStatus(): void {
  if (statusWidth > 0) write(`\r${" ".repeat(statusWidth)}\r`);
  statusWidth = 0;
}

/** Writes one line to standard error. Control characters are escaped, so that a name cannot break it. */
export function sayPlainly(line: string): void {
  eraseStatus();
  write(`${escapeControls(line)}\n`);
}

export function say(message: string): void {
  sayPlainly(`tee: ${message}`);
}

const said = new Set<string>();

/** Several outputs may have the same thing to report. */
export function sayOnce(message: string): void {
  if (!said.has(message)) say(message);
  said.add(message);
}

export function sayFailure(name: string, error: unknown): void {
  say(`${quoted(name)}: ${reasonOf(error)}`);
}

let reports: Sink | undefined;

/** Sends all that is printed from now on to `sink`, which stands for standard output. */
export function printThrough(sink: Sink): void {
  reports = sink;
}

/** Writes `text` and a line end to standard output. */
export async function print(text: string): Promise<void> {
  eraseStatus();
  const bytes = new TextEncoder().encode(`${text}\n`);
  await (reports ?? standardSink(1, false)).write(() => bytes);
}
