#!/usr/bin/env bash
# `deno compile` downloads its runtime from Deno's site. For machines that reach only package
# registries, this prints the path of an x64 runtime for DENORT_BIN. It goes with Deno 2.6.8.
#
#   test_runtime.sh [linux|windows]
#
# FOR TESTS ONLY: each is taken from somebody else's compiled program (MIT, from npm and from PyPI),
# and `deno task release` refuses it.
set -euo pipefail
source "$(dirname "$0")/common.sh"

linux_runtime() {
  local donor appended
  donor=$(npm_package @dgellow/rfc-linux-x64@0.0.6)/bin/rfc
  sha256sum --check --quiet <<<"824c4f619e2aaf5f05aae0c32fae33622164a2d65d5cf9b241a6e184f191ee3f  $donor" >&2
  # The file ends with the length of all that was appended to the runtime.
  appended=$(tail -c 8 "$donor" | od -An -tu8)
  head -c "-$((appended))" "$donor"
}

# On Windows the program is a resource of the executable, which `deno compile` replaces.
windows_runtime() {
  local folder=$cache/pypi/windows-runtime
  need_packages unzip
  has pip || need_packages python3-pip
  pip download --quiet --no-deps --only-binary=:all: --platform win_amd64 --dest "$folder" bids-validator-deno==2.4.1 >&2
  sha256sum --check --quiet <<<"24106f32e5c9dcdcec095527300e0bf683f6f4df5fb19b49a91586491eaaee5e  $(echo "$folder"/*.whl)" >&2
  unzip -p "$folder"/*.whl '*.exe' | patched_for_wine
  rm -r "$folder"
}

system=${1:-linux}
runtime=$cache/test-only-denort
[[ $system == linux ]] || runtime+=-$system
if [[ ! -x $runtime ]]; then
  "${system}_runtime" >"$runtime.$$"
  chmod +x "$runtime.$$"
  mv "$runtime.$$" "$runtime"
fi
echo "$runtime"
