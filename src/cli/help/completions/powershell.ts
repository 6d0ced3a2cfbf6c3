/** The completion script for PowerShell. Where it offers nothing, PowerShell offers files. */

import { OPTIONS } from "../../arguments/options.ts";
import { spellings, wordsFor } from "./offers.ts";

function literal(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function powershell(): string {
  const options = OPTIONS.flatMap((option) =>
    spellings(option).map((name) => `${literal(name)} = ${literal(option.help)}`)
  );
  const values = OPTIONS.filter((option) => wordsFor(option).length > 0).map((option) => {
    const list = `@(${wordsFor(option).map(literal).join(", ")})`;
    return `${literal(`--${option.long}`)} = @{ Words = ${list}; NeedsEquals = $${option.value!.isOptional ?? false} }`;
  });
  return `# Load with: tee.exe --completions=powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName 'tee.exe', 'tee' -ScriptBlock {
  param($word, $command, $cursor)
  $options = [ordered]@{
    ${options.join("\n    ")}
  }
  $values = @{
    ${values.join("\n    ")}
  }
  $before = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
  if ($before -contains '--run') { return }
  $name = $word.Split('=')[0]
  $previous = [string]$before[-1]
  $offers = if ($word.Contains('=') -and $values.ContainsKey($name)) {
    $values[$name].Words | ForEach-Object { "$name=$_" }
  } elseif ($values.ContainsKey($previous) -and -not $values[$previous].NeedsEquals) {
    $values[$previous].Words
  } elseif ($word.StartsWith('-')) {
    $options.Keys
  }
  $offers | Where-Object { $_ -and $_.StartsWith($word, [StringComparison]::OrdinalIgnoreCase) } | ForEach-Object {
    $tip = if ($options.Contains($_)) { $options[$_] } else { $_ }
    [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $tip)
  }
}`;
}
