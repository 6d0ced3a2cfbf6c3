/* @ts-self-types="./tee_core.d.ts" */
import * as wasm from "./tee_core_bg.wasm";
import { __wbg_set_wasm } from "./tee_core_bg.js";

__wbg_set_wasm(wasm);
wasm.__wbindgen_start();
export {
    Hints, Inspector, LineSteps, Reader, Writer, file_ending, glance, is_time_format, memory_of_module, repair_summary
} from "./tee_core_bg.js";
