import { deepStrictEqual, equal } from "node:assert/strict";
import { inspect, repair } from "../../mod.ts";
import { bytes } from "./bytes.ts";

/** Repair neither changes `text` nor reports any damage in it. */
export async function assertUntouched(text: string) {
  equal(await repair(text), text);
  deepStrictEqual((await inspect(bytes(text), { from: "utf-8" })).damage, [], text);
}
