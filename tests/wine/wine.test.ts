/** `deno task test:windows`: the Windows build of Deno under Wine, driven from Linux. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { bytes, noise, toHex, utf16le } from "../support/bytes.ts";
import { ROOT, sleep, test, until } from "../support/command.ts";
import { inPage } from "../support/samples.ts";
import { ENGLISH, onConsole, WINE, WINE_EXECUTABLE, WINE_TEE } from "../support/wine.ts";

const windowsFiles = [...Deno.readDirSync(`${ROOT}tests/windows`)].map(({ name }) => `windows/${name}`);
const portableFiles = ["cases", "run", "append", "in_place", "check", "replacement"].map((name) =>
  `command/${name}.test.ts`
);

for (const file of [...windowsFiles.filter((name) => name.endsWith(".test.ts")).sort(), ...portableFiles]) {
  test(`tests/${file} passes on the Windows build`, async (folder) => {
    const { code, stdout, stderr } = await folder.spawn(
      [WINE, "deno", "test", "-A", "--no-check", `Z:${ROOT}tests/${file}`],
      { ...ENGLISH, NO_COLOR: "1", TEE_EXECUTABLE: WINE_EXECUTABLE ?? "" },
    ).finish();
    equal(code, 0, stdout + stderr);
    match(stdout, /ok \| [1-9]\d* passed( \(\d+ steps?\))? \| 0 failed/);
  });
}

for (
  const [locale, letter, ansi, oem] of [
    ["de_DE", "ß", 1252, 850],
    ["pl_PL", "ą", 1250, 852],
    ["ru_RU", "я", 1251, 866],
    ["ja_JP", "語", 932, 932],
  ] as const
) {
  test(`on ${locale} Windows, ansi, oem and console come from the machine, and steer detection`, async (folder) => {
    const groups = ["ansi", "oem", "console"].flatMap((name) => ["--next", "--to", name, name]);
    const env = { ...ENGLISH, LANG: `${locale}.UTF-8` };
    const { stdout } = await folder.spawn([...WINE_TEE, "--inspect=json", ...groups], env).finish(
      inPage(`${letter.repeat(2)}\r\n`, 65001),
    );
    deepStrictEqual(JSON.parse(stdout).machine, { ansi, oem, console: oem });
    deepStrictEqual(
      ["ansi", "oem", "console"].map((name) => toHex(folder.read(name))),
      [ansi, oem, oem].map((page) => toHex(inPage(`${letter.repeat(2)}\r\n`, page))),
    );
  });
}

for (
  const [name, input] of [["OEM text", inPage("Größe geändert\r\n", 850)], ["UTF-16", utf16le("Größe geändert\r\n")], [
    "binary data",
    bytes(
      "PK\x03\x04",
      noise(300).filter((byte) => byte > 32),
      "\r\nGröße geändert\r\n",
      [0xc3],
    ),
  ]] as const
) {
  test(`a console shows ${name} as text, and the file gets the bytes`, async (folder) => {
    folder.write("in", input);
    for (const console of [[], ["-q", "CON"]]) {
      folder.write("status");
      await onConsole(folder, ["--input=in", "out", ...console], async (tmux) => {
        await folder.holds("status", "0\n");
        await until(async () => (await tmux("capture-pane", "-p")).includes("Größe geändert"));
      });
    }
    equal(toHex(folder.read("out")), toHex(input));
  });
}

test("typed text is decoded from the console's page, and -i outlasts Ctrl-C", (folder) =>
  onConsole(folder, ["-qit", "out"], async (tmux) => {
    await folder.holds("out", "");
    // Keys that come before the console is being read can be lost, so they are typed until they arrive.
    const type = (keys: string) =>
      until(async () => {
        await tmux("send-keys", keys, "Enter");
        await sleep(300);
        return folder.text("out").includes(`${keys}\r\n`);
      });
    await type("µé");
    await tmux("send-keys", "C-c");
    await type("x");
    ok(!folder.list().includes("status"));
  }));

test("on Ctrl-C, what the program still writes is saved", async (folder) => {
  folder.write(
    "program.ts",
    'Deno.addSignalListener("SIGINT", () => { console.log("bye"); Deno.exit(4); }); console.log("up"); setInterval(() => {}, 99);',
  );
  await onConsole(folder, ["log", "--run", "deno", "run", "program.ts"], async (tmux) => {
    await folder.holds("log", "up\n");
    await tmux("send-keys", "C-c");
    await folder.holds("status", "4\n");
    equal(folder.text("log"), "up\nbye\n");
  });
});
