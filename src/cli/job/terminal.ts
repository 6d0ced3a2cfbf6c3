/** The form in which a terminal gets a group's text: the lines of the log, but live and in colour. */

import { consoleSize, IS_WINDOWS } from "../../host/system.ts";
import type { TerminalSize, TextForm } from "../../text/options/resolved.ts";

export const DECODED: TextForm = { bom: false, steps: {} };
const USUAL_SIZE: TerminalSize = { rows: 24, columns: 80 };

/** Whether the form does anything to lines that a terminal does not do by itself. */
function changesLines({ steps }: TextForm): boolean {
  const { plain: _plain, eol: _eol, writtenFor: _writtenFor, ...others } = steps;
  return Object.values(others).some(Boolean);
}

/** A terminal takes UTF-8 only. `form` is undefined for bytes, which a Windows console cannot show. */
export function forTerminal(form: TextForm | undefined): TextForm | undefined {
  if (!form) return IS_WINDOWS ? DECODED : undefined;
  if (!changesLines(form)) return DECODED;
  return { bom: false, steps: { ...form.steps, eol: undefined, shownOn: consoleSize() ?? USUAL_SIZE } };
}

/** For a program's errors, given the first group's form. If they are redirected, they are only decoded. */
export function forStandardError(form: TextForm | undefined): TextForm | undefined {
  return Deno.stderr.isTerminal() ? forTerminal(form) : form && DECODED;
}

/**
 * Whether a program's errors should join its output on the way to the terminal. An unfinished line is erased again
 * when more text comes, and that works only if one writer knows all that is on the screen.
 */
export function sharesScreen(form: TextForm | undefined): boolean {
  return form !== undefined && changesLines(form) && Deno.stdout.isTerminal() && Deno.stderr.isTerminal();
}

/** Tells --plain the size of the terminal that the program has under --tty. */
export function writtenFor(form: TextForm | undefined, size: () => TerminalSize): TextForm | undefined {
  return form?.steps.plain ? { ...form, steps: { ...form.steps, writtenFor: size } } : form;
}
