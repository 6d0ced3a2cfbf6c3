/** What a program's terminal is like where there is no window and nobody to press a key, as in CI. */

import { environment } from "../host/system.ts";
import type { TerminalSize } from "../text/options/resolved.ts";

export const DEFAULT_SIZE: TerminalSize = { rows: 50, columns: 120 };
/** Windows holds each measure in a signed 16-bit number. */
const LARGEST_MEASURE = 0x7fff;

/** LINES and COLUMNS come before `otherwise`. */
export function sizeWithoutWindow(otherwise: TerminalSize = DEFAULT_SIZE): TerminalSize {
  const measure = (variable: string, otherwise: number): number => {
    const value = Number(environment(variable));
    return Number.isInteger(value) && value > 0 ? Math.min(value, LARGEST_MEASURE) : otherwise;
  };
  return { rows: measure("LINES", otherwise.rows), columns: measure("COLUMNS", otherwise.columns) };
}

/** What to add to the environment, since a pager would wait for a key for ever. */
export const WITHOUT_PAGERS: Record<string, string> = Object.fromEntries(
  ["", "MAN", "GIT_", "GH_", "SYSTEMD_", "AWS_", "PSQL_", "BAT_", "DELTA_"].map((tool) => [`${tool}PAGER`, "cat"]),
);
