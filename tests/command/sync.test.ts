import { rejects } from "node:assert/strict";
import { forceToDisk } from "../../src/host/files.ts";
import { Folder, loneTest } from "../support/command.ts";

const failingWith = (reason: string) => ({ sync: () => Promise.reject(new Error(reason)) });

// The plain sync keeps the C library open, which Deno 2.6 would report as a leak of an ordinary test.
loneTest(
  import.meta.url,
  "where a full sync is not supported, a plain one will do, but no other failure is hidden",
  async () => {
    const folder = new Folder();
    const unsupported = failingWith("Operation not supported (os error 45)");
    folder.write("file", "text");
    await forceToDisk(unsupported, folder.path("file"));
    await rejects(forceToDisk(unsupported, folder.path("missing")), /not supported/);
    await rejects(forceToDisk(failingWith("Input/output error (os error 5)"), folder.path("file")), /Input/);
    Deno.removeSync(folder.root, { recursive: true });
  },
);
