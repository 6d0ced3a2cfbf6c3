import { testCases } from "../support/cases.ts";
testCases("in-place");
