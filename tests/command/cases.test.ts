import { testCases } from "../support/cases.ts";

for (const kind of ["transcode", "detect", "real-text", "repair", "run", "lines"] as const) testCases(kind);
