#!/usr/bin/env bash
# Builds tee.exe on the test-only Windows runtime, and prints its path. It is for Wine, never for release.
#
#   TEE_EXE=$(scripts/setup/test_exe.sh) deno task test:windows
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
cd "$here/../.."

deno=$("$here/deno.sh" 2.6.8)/deno
DENORT_BIN=$("$here/test_runtime.sh" windows) "$deno" eval '
  import { compile, reportingFailure } from "./scripts/executable.ts";
  await reportingFailure(() => compile("dist/test-only/tee.exe", "x86_64-pc-windows-msvc"));
' >&2
echo "$PWD/dist/test-only/tee.exe"
