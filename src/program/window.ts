/** The size of the program's terminal. */

import { environment } from "../host/system.ts";
import type { TerminalSize } from "../text/steps.ts";

/** Wide enough for a compiler's command line, so that a log gets it in one piece. */
const DEFAULT_SIZE: TerminalSize = { rows: 50, columns: 1000 };
/** Windows holds each measure in a signed 16-bit number. */
const LARGEST_MEASURE = 0x7fff;

/** For a run with no window to follow, as in CI. LINES and COLUMNS can choose another. */
export function sizeWithoutWindow(): TerminalSize {
  const measure = (variable: string, otherwise: number): number => {
    const value = Number(environment(variable));
    return Number.isInteger(value) && value > 0 ? Math.min(value, LARGEST_MEASURE) : otherwise;
  };
  return { rows: measure("LINES", DEFAULT_SIZE.rows), columns: measure("COLUMNS", DEFAULT_SIZE.columns) };
}

/** What to add to the environment where nobody can press a key: a pager would wait for one for ever. */
export const WITHOUT_PAGERS: Record<string, string> = { GIT_PAGER: "cat", PAGER: "cat" };
