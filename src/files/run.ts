export { runOnFiles } from "../cli/files/run.ts";
