/** tee under a real PowerShell. These run wherever `pwsh` or `powershell` is on PATH, and are skipped elsewhere. */

import { deepStrictEqual, equal, match } from "node:assert/strict";
import { noise, toHex, utf16le } from "../support/bytes.ts";
import { DENO, type Folder, IS_WINDOWS, TEE, testIf } from "../support/command.ts";

/** Wine has a powershell.exe that does nothing. */
function works(shell: string) {
  try {
    const { stdout } = new Deno.Command(shell, { args: ["-NoProfile", "-Command", "6 * 7"] }).outputSync();
    return new TextDecoder().decode(stdout).trim() === "42";
  } catch {
    return false;
  }
}

const call = (...words: string[]) => `& ${words.map((word) => `'${word.replaceAll("'", "''")}'`).join(" ")}`;
const tee = call(...TEE);
/** A program that writes the file `in` as it is. */
const PROGRAM = `'${DENO.replaceAll("'", "''")}' run -R copy.ts`;

for (const shell of ["pwsh", "powershell"]) {
  const isThere = works(shell);
  const shellTest = (name: string, body: (folder: Folder) => unknown, condition = true) =>
    testIf(isThere && condition, `under ${shell}, ${name}`, body);

  /** Runs a script, and returns the strings that it leaves in `$result`. They travel in a file, as UTF-8. */
  const run = async (folder: Folder, ...lines: string[]) => {
    folder.write("copy.ts", "await Deno.openSync('in').readable.pipeTo(Deno.stdout.writable)");
    const save = "[IO.File]::WriteAllText((Join-Path $PWD 'result'), (ConvertTo-Json ([string[]]@($result))))";
    folder.write("test.ps1", "\ufeff", ["$result = @()", ...lines, save].join("\r\n"));
    const { stderr } = await folder.spawn([shell, "-NoProfile", "-ExecutionPolicy", "Bypass", "-File", "test.ps1"])
      .finish();
    equal(stderr, "");
    return JSON.parse(folder.text("result")) as string[];
  };

  shellTest("--powershell gives exact strings in any console page, and the status", async (folder) => {
    const lines = [" Größe €😀 ", "", "<a_x0041_&>", "日本語"];
    folder.write("in", utf16le(`\ufeff${lines.join("\r\n")}`));
    const result = await run(
      folder,
      "foreach ($page in 850, 932, 65001) {",
      "  [Console]::OutputEncoding = [Text.Encoding]::GetEncoding($page)",
      `  $result += ${tee} --powershell --run ${PROGRAM}`,
      "}",
      `$result += ${tee} --powershell --run ${call(DENO).slice(2)} eval 'Deno.exit(3)'`,
      "$result += $LASTEXITCODE",
    );
    deepStrictEqual(result, [...lines, ...lines, ...lines, "3"]);
  });

  shellTest("--powershell writes ordinary text to a log that gets PowerShell's own output", async (folder) => {
    folder.write("in", utf16le("\ufeffGröße <1>\r\n"));
    const command = `${tee} --powershell --input in`;
    folder.write("job.ps1", "\ufeff", `${command}\r\n$captured = ${command}\r\n$captured.Length`);
    const words = [shell, "-NoProfile", "-ExecutionPolicy", "Bypass", "-File", "job.ps1"];
    const logs = [(await folder.spawn(words, { CI: "true" }).finish()).stdout];
    const line = `${words.join(" ")} >log`;
    await folder.spawn(IS_WINDOWS ? ["cmd", "/c", line] : ["sh", "-c", line]).finish();
    for (const log of [...logs, folder.text("log")]) match(log, /^Größe <1>\r\n9\r?\n$/);
  }, Deno.build.os !== "darwin");

  shellTest("the report of --inspect=json keeps its samples", async (folder) => {
    folder.write("in", "Größe\n");
    const [sample] = await run(
      folder,
      `$result = (${tee} --inspect=json --input in | Out-String | ConvertFrom-Json).runs[0].sample`,
    );
    match(sample!, /Größe/);
  });

  shellTest("bytes survive --run, and -at continues what Out-File wrote", async (folder) => {
    folder.write("in", noise(100_000));
    folder.write("second", "zwölf\r\n");
    await run(
      folder,
      `${tee} -q raw.bin --run ${PROGRAM}`,
      '"first`r`n" | Out-File -NoNewline -Encoding Unicode log.txt',
      `${tee} -qat log.txt --input second`,
      "$result = 'done'",
    );
    deepStrictEqual(
      [folder.read("log.txt"), folder.read("raw.bin")].map(toHex),
      [utf16le("\ufefffirst\r\nzwölf\r\n"), folder.read("in")].map(toHex),
    );
  });

  shellTest("text survives a pipe with the UTF-8 profile, and options are completed", async (folder) => {
    const result = await run(
      folder,
      "$OutputEncoding = [Console]::OutputEncoding = [Text.UTF8Encoding]::new($false)",
      `'café' | ${tee} -qt piped.txt`,
      `${tee} --completions=powershell | Out-String | Invoke-Expression`,
      "$result = (TabExpansion2 'tee.exe --timest' 16).CompletionMatches.CompletionText",
    );
    deepStrictEqual([folder.text("piped.txt").trim(), result], ["café", ["--timestamp"]]);
  });

  shellTest("cmd and batch files get through --run what they get without it", async (folder) => {
    folder.write("b.cmd", "@echo %*\r\n");
    const commands = [`.\\b.cmd 'x="a b"' 'c d'`, `cmd /c 'echo "a b"'`];
    const direct = await run(folder, ...commands.map((command) => `$result += ${command}`));
    deepStrictEqual(await run(folder, ...commands.map((command) => `$result += ${tee} --run ${command}`)), direct);
  }, IS_WINDOWS);
}
