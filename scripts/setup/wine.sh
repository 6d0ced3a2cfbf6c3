#!/usr/bin/env bash
# Runs a Windows program under Wine, with the Windows build of Deno on its PATH. The first call sets
# that up. LANG chooses the Windows locale: en_US, de_DE, pl_PL, ru_RU or ja_JP, with .UTF-8.
#
#   LANG=pl_PL.UTF-8 scripts/setup/wine.sh deno run -A main.ts --inspect --run cmd /c dir
set -euo pipefail
source "$(dirname "$0")/common.sh"

deno=2.9.6
export WINEPREFIX=$cache/wine-$deno WINEDEBUG=-all
system32=$WINEPREFIX/drive_c/windows/system32

# Linux may put the heap of Debian's Wine where Windows keeps its shared data, and that process then fails to start.
# Without random addresses it never does. Some containers forbid turning them off.
wine=(setarch -R wine)
setarch -R true 2>/dev/null || wine=(wine)

if [[ ! -e $system32/deno.exe ]]; then
  need_packages wine wine64 gcc-mingw-w64-x86-64-win32 locales
  for locale in en_US de_DE pl_PL ru_RU ja_JP; do localedef -i $locale -f UTF-8 $locale.UTF-8; done
  "${wine[@]}" wineboot --init
  wineserver -w
  "${wine[@]}" winecfg -v win10
  wineserver -w
  # Rust's standard library takes its random bytes from a DLL that Wine 8 lacks.
  x86_64-w64-mingw32-gcc -shared -o "$system32/bcryptprimitives.dll" -x c - -ladvapi32 <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *out, SIZE_T size) { return RtlGenRandom(out, size); }
C
  patched_for_wine <"$(npm_package @deno/win32-x64@$deno)/deno.exe" >"$system32/deno.part"
  mv "$system32/deno.part" "$system32/deno.exe"
fi </dev/null >&2

# Wine serves the share \\localhost\c$ from a folder of this name.
share=$WINEPREFIX/dosdevices/unc/localhost
[[ -e $share/c\$ ]] || { mkdir -p "$share" && ln -sfn ../../../drive_c "$share/c\$"; }

# Debian's server ends with its last program, and one that starts meanwhile may hang. So the server is told to stay a
# minute. Its services are started here, since they would keep the caller's pipes open.
{ if wineserver -p60; then "${wine[@]}" cmd /c exit; fi; } </dev/null &>/dev/null

# The first key that a pseudo-console gets would start Wine's desktop, which then holds that console's output open.
WINEDLLOVERRIDES=explorer.exe=d exec "${wine[@]}" "$@"
