/** A report as people read it, and as JSON. */

import type { Report, Run } from "../../text/decode/report.ts";
import { columnsOf, counted } from "../../text/words.ts";

/** More runs than this would scroll the rest of the report away. */
const SHOWN_RUNS = 20;

export const LINE_END_NAMES = [["crlf", "CRLF"], ["lf", "LF"], ["crcrlf", "CR CR LF"], ["cr", "lone CR"]] as const;

/** One line for each row, with the cells in columns. */
export function aligned(rows: string[][]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => widths[column] = Math.max(widths[column] ?? 0, columnsOf(cell)));
  }
  const padded = (cell: string, column: number): string => cell + " ".repeat(widths[column]! - columnsOf(cell));
  return rows.map((row) => [...row.slice(0, -1).map(padded), row.at(-1)].join("  ").trimEnd());
}

/** JSON in ASCII alone, which reaches PowerShell unharmed whatever the console's code page. */
export function asciiJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent)
    .replace(/[\x7F-\uFFFF]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function describeFix({ binary, damage }: Report, fix: string | null): string[] {
  const lasting = [...new Set(damage.filter(({ repairable }) => !repairable).map(({ kind }) => kind))];
  if (fix) return [fix, ...lasting.length > 0 ? [`It cannot undo: ${lasting.join(", ")}`] : []];
  if (lasting.length > 0) return ["none: tee cannot undo this damage"];
  return [binary ? "none needed: copy it without text options" : "none needed"];
}

/** `fix` is the command that mends the input, and `remark` a line about how to use that. */
export function describeReport(report: Report, fix: string | null, remark?: string): string[] {
  const { size, encodings, runs, runCount, boms, lineEnds, damage } = report;
  const listed = (items: string[]): string => items.join(", ") || "none";
  const ends = LINE_END_NAMES.filter(([key]) => lineEnds[key] > 0).map(([key, name]) => `${lineEnds[key]} ${name}`);
  const bomPlaces = boms.map(({ encoding, count, offset }) => `${count} ${encoding} (first at offset ${offset})`);
  const cellsOf = ({ offset, size, encoding, confidence, runnerUp, sample }: Run): string[] =>
    [offset, size, encoding, confidence, runnerUp ?? "-", sample].map(String);
  const rows = runs.slice(0, SHOWN_RUNS).map(cellsOf);
  const table = rows.length > 0 ? [["offset", "size", "encoding", "confidence", "runner-up", "sample"], ...rows] : [];
  const fixLines = [...describeFix(report, fix), ...fix && remark ? [remark] : []];
  return [
    `Size:       ${counted(size, "byte")}`,
    `Encodings:  ${listed(encodings.map(({ encoding, size }) => `${encoding} (${counted(size, "byte")})`))}`,
    `BOMs:       ${listed(bomPlaces)}`,
    `Line ends:  ${listed(ends)}`,
    `Runs:       ${runCount}${runCount > rows.length ? ` (the first ${rows.length} follow)` : ""}`,
    ...aligned(table).map((line) => `  ${line}`),
    `Damage:${damage.length > 0 ? "" : "     none"}`,
    ...damage.map(({ kind, count, offset, cause }) =>
      `  ${kind} in ${counted(count, "place")}, from offset ${offset}: ${cause}`
    ),
    ...fixLines.map((line, index) => `${index === 0 ? "Fix:" : "    "}        ${line}`),
  ];
}
