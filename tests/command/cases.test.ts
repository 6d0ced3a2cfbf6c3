import { testCases } from "../support/cases.ts";

for (const kind of ["transcode", "detect", "real-text", "whole-file", "repair", "run", "lines"] as const) {
  testCases(kind);
}
