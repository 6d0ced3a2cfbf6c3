# shellcheck shell=bash
# Sourced by the setup scripts. They install from package registries only, into this folder.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/tee-dev
mkdir -p "$cache"

has() { command -v "$1" >/dev/null; }

# Installs those of the Debian packages that are missing.
need_packages() {
  local name missing=() as_root=()
  for name; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] || missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "${missing[@]}"
} >&2

# Unpacks an npm package once, and prints its folder.
npm_package() {
  local folder=$cache/npm/${1//\//+}
  if [[ ! -d $folder/package ]]; then
    mkdir -p "$folder/partial"
    (cd "$folder/partial" && tar xzf "$(npm pack --silent "$1")" && mv package ..) >&2 || return
    rm -r "$folder/partial"
  fi
  echo "$folder/package"
}

# Filters a Windows build of Deno. Wine 8 has only half of VirtualAlloc2, and with the name hidden V8 uses the older call.
patched_for_wine() { perl -0777 -pe 's/VirtualAlloc2\0/VirtualAlloc0\0/'; }
