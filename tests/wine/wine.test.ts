/** `deno task test:windows`: the Windows build of Deno under Wine, driven from Linux. */

import { deepStrictEqual, equal, match, ok } from "node:assert/strict";
import { bytes, noise, toHex, utf16le } from "../support/bytes.ts";
import { documentsOf } from "../support/clixml.ts";
import { type Folder, sleep, test, until } from "../support/command.ts";
import { inPage } from "../support/samples.ts";
import { ENGLISH, onConsole, WINE_TEE } from "../support/wine.ts";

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
      await showsOnConsole(folder, ["--input=in", "out", ...console], /Größe geändert/);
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
    `Deno.addSignalListener("SIGINT", () => console.log("bye"));
    console.log("up");
    setInterval(() => Deno.stat("done").then(() => Deno.exit(4), () => {}), 99);`,
  );
  await onConsole(folder, ["log", "--run", "deno", "run", "-A", "program.ts"], async (tmux) => {
    await folder.holds("log", "up\n");
    await tmux("send-keys", "C-c");
    await folder.holds("log", "up\nbye\n");
    // If tee heard of the program's end first, it would take the signal as meant for itself.
    folder.write("done");
    await folder.holds("status", "4\n");
  });
});

/** Builds `name`.exe from the body of a C `main`. */
async function buildProgram(folder: Folder, name: string, body: string) {
  const compiler = folder.spawn(["x86_64-w64-mingw32-gcc", "-o", `${name}.exe`, "-x", "c", "-"]);
  equal((await compiler.finish(`#include <stdio.h>\n#include <windows.h>\nint main(void) { ${body} }`)).stderr, "");
}

test("a console gets ordinary text under --powershell, and is told to obey escape codes", async (folder) => {
  // Deno cannot be the probe, because it sets this mode itself.
  await buildProgram(
    folder,
    "mode",
    'DWORD mode = 0; GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode); printf("Größe %lu\\n", mode & 4);',
  );
  await showsOnConsole(folder, ["--powershell", "--run", ".\\mode"], /^Größe 4/);
});

test("Ctrl-Z at the start of a typed line ends the input", async (folder) => {
  // Wine's line editor drops the real key, so a --pipe command puts the character into the console.
  await buildProgram(
    folder,
    "keys",
    `HANDLE input = CreateFileA("CONIN$", GENERIC_READ | GENERIC_WRITE, 3, 0, OPEN_EXISTING, 0, 0);
    for (const char *c = "a\\r\\032\\r"; *c; c++) {
      INPUT_RECORD key = { KEY_EVENT, { .KeyEvent = { TRUE, 1, *c == 13 ? VK_RETURN : 'A', 0, { *c }, 0 } } };
      DWORD count;
      WriteConsoleInputW(input, &key, 1, &count);
    }
    while (getchar() != EOF);`,
  );
  await onConsole(folder, ["-q", "out", "--pipe", "keys"], async () => {
    await folder.holds("status", "0\n");
    equal(folder.text("out"), "a\r\n");
  });
});

test("Ctrl-C leaves the one document of --powershell closed, with the unfinished line in it", async (folder) => {
  folder.write("program.ts", 'Deno.stdout.writeSync(new TextEncoder().encode("one\\ntw")); setInterval(() => {}, 99);');
  await onConsole(folder, ["--powershell", "log", "--run", "deno", "run", "program.ts"], async (tmux) => {
    await folder.holds("log", "one\ntw");
    await tmux("send-keys", "C-c");
    await until(() => folder.list().includes("status"));
    deepStrictEqual(documentsOf(folder.text("out")), [["one", "tw"]]);
  }, ">out");
});

/** Wine's console may break a row long before the window's edge, so the rows are joined. */
function showsOnConsole(folder: Folder, args: string[], wanted: RegExp) {
  folder.write("status");
  return onConsole(folder, args, async (tmux) => {
    await folder.holds("status", "0\n");
    const screen = async () => (await tmux("capture-pane", "-p")).replaceAll("\n", "");
    const deadline = Date.now() + 10_000;
    await until(async () => wanted.test(await screen()) || Date.now() > deadline);
    match(await screen(), wanted);
  });
}
