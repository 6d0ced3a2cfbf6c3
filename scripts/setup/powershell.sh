#!/usr/bin/env bash
# Installs PowerShell from conda-forge, since Debian has none, and prints a folder that holds only `pwsh`.
# It needs micromamba.
set -euo pipefail
source "$(dirname "$0")/common.sh"

folder=$cache/powershell
if [[ ! -x $folder/path/pwsh ]]; then
  rm -rf "$folder"
  micromamba create --quiet --yes --prefix "$folder" --channel conda-forge 'powershell=7.6' >&2
  # Its bin folder has other programs too, which must not hide the system's.
  mkdir "$folder/path"
  printf '#!/bin/sh\nexec "%s/bin/pwsh" "$@"\n' "$folder" >"$folder/path/pwsh"
  chmod +x "$folder/path/pwsh"
fi
echo "$folder/path"
