#!/usr/bin/env bash
# Runs tests in the Windows build of Deno under Wine: those named, or all that can run on Windows.
# TEE_EXE, from scripts/setup/test_exe.sh, tests that tee.exe in place of main.ts, which starts three times as fast.
set -euo pipefail
cd "$(dirname "$0")/.."

(($#)) || set -- tests/command tests/library tests/windows
executable=${TEE_EXE:+Z:$(realpath "$TEE_EXE")}
export LANG=en_US.UTF-8 LC_ALL='' DENO_JOBS=3 TEE_EXECUTABLE=${executable//\//\\}
scripts/setup/wine.sh deno test -A --no-check --parallel "$@" </dev/null 2>&1 | cat
