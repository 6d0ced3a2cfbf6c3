/** Imports run one way. Those of types and late ones count too, since a reader has to follow them all. */

import { deepStrictEqual, ok } from "node:assert/strict";
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { ROOT } from "../support/command.ts";

/** What is in each folder, from low to high. Those in one row do not know each other. */
const LAYERS = {
  "": [["text"], ["host"], ["io"], ["program"], ["files", "library"], ["cli"]],
  "text/": [["errors.ts", "words.ts"], ["encodings"], ["wasm.ts"], ["options"], ["decode"], ["encode"], ["core.ts"]],
  "cli/": [["messages.ts"], ["arguments"], ["help", "guards", "reports"], ["job"], ["files"], ["run.ts"]],
};

type Arrow = [from: string, to: string];

function sourcesUnder(folder: string, ending: string) {
  return readdirSync(ROOT + folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(ending))
    .map((path) => [path.replaceAll("\\", "/"), Deno.readTextFileSync(`${ROOT}${folder}/${path}`)] as const);
}

const withoutComments = (code: string) => code.replace(/^\s*(\/\/|\/?\*).*/gm, "");

function importsOf(path: string, code: string) {
  return [...withoutComments(code).matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]*)"/g)]
    .map(([, target]) => posix.join(path, "..", target!)).filter((target) => !target.startsWith("../"));
}

/** The top-level modules that a Rust file names outside its tests, which may use anything. */
function modulesNamedIn(path: string, code: string) {
  const root = /^\w+(\/mod)?\.rs$/.test(path) ? "(?:crate|super)" : "crate";
  const product = withoutComments(code).replace(/^#\[cfg\(test\)\]\n(.*;$|[^]*?^\};?$)/gm, "");
  return [...product.matchAll(new RegExp(`\\b${root}::(\\w+|\\{[^;]*)`, "g"))].flatMap(([, names]) => {
    let flat = names!.replace(/^\{/, "");
    while (/\{[^{]*?\}/.test(flat)) flat = flat.replace(/\{[^{]*?\}/, "");
    return flat.split(",").flatMap((name) => /\w+/.exec(name) ?? []);
  });
}

/** At least one circle from each tangle. */
function circlesIn(arrows: Arrow[]) {
  const [circles, seen] = [new Set<string>(), new Set<string>()];
  const visit = (name: string, path: string[]) => {
    if (path.includes(name)) return circles.add([...path.slice(path.indexOf(name)), name].join(" -> "));
    if (seen.has(name)) return;
    seen.add(name);
    for (const [from, to] of arrows) if (from === name && to !== name) visit(to, [...path, name]);
  };
  for (const [from] of arrows) visit(from, []);
  return [...circles];
}

const IMPORTS = sourcesUnder("src", ".ts").flatMap(([path, code]) =>
  importsOf(path, code).map((target): Arrow => [path, target])
);

for (const [folder, layers] of Object.entries(LAYERS)) {
  Deno.test(`in src/${folder}, imports lead only to lower layers`, () => {
    const arrows = IMPORTS.filter((arrow) => arrow.every((path) => path.startsWith(folder)));
    const partOf = (path: string) => path.slice(folder.length).split("/")[0]!;
    const height = (path: string) => layers.findIndex((layer) => layer.includes(partOf(path)));
    deepStrictEqual(new Set(arrows.flat().map(partOf)), new Set(layers.flat()));
    deepStrictEqual(arrows.filter(([from, to]) => partOf(from) !== partOf(to) && height(to) >= height(from)), []);
  });
}

Deno.test("the files of src import each other in no circle", () => deepStrictEqual(circlesIn(IMPORTS), []));

Deno.test("the top-level Rust modules use each other in no circle", () => {
  const arrows = sourcesUnder("wasm/src", ".rs").filter(([path]) => !/\btests?\b|\btest_|_tests\b/.test(path))
    .flatMap(([path, code]) => modulesNamedIn(path, code).map((name): Arrow => [/\w+/.exec(path)![0], name]));
  ok(arrows.some(([from, to]) => from === "bindings" && to === "reader"));
  deepStrictEqual(circlesIn(arrows), []);
});

Deno.test("every form of import is seen, and a circle is found", () => {
  const typeScript = 'import type {\n  A } from "./a.ts";\n// import "./no.ts"\nawait import(\n"../io/b.ts");';
  deepStrictEqual(importsOf("cli/x.ts", typeScript), ["cli/a.ts", "io/b.ts"]);
  const rust = "use crate::{a::{x, y::{z}}, b};\nuse super::c::X;\n#[cfg(test)]\nmod tests {\nuse crate::no;\n}";
  deepStrictEqual(modulesNamedIn("text.rs", rust), ["a", "b", "c"]);
  deepStrictEqual(modulesNamedIn("detect/scan.rs", rust), ["a", "b"]);
  deepStrictEqual(circlesIn([["a", "b"], ["b", "c"], ["c", "b"], ["a", "c"]]), ["b -> c -> b"]);
});
