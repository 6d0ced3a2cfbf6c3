#!/usr/bin/env bash
# Builds the image `tee` with buildah, and tries it. With --offline no image is pulled: stand-ins for
# the builder and the base are made from this machine's libraries and the test-only runtime, and the
# result, `tee-test-only`, is removed afterwards.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! command -v buildah >/dev/null; then
  echo "container.sh needs buildah, which is not on PATH. On Debian or Ubuntu: apt-get install buildah" >&2
  echo "Or try Docker on the same file: docker build --tag tee --file Containerfile ." >&2
  exit 1
fi

image='tee'
options=()
work=$(mktemp -d)
containers=()
clean_up() {
  ((${#containers[@]} == 0)) || buildah rm "${containers[@]}" >/dev/null
  rm -rf "$work"
}
trap clean_up EXIT

# stand_in NAME PROGRAM [ADD...] makes an image of the libraries that PROGRAM needs, and of ADD in /bin.
stand_in() {
  local container library file
  container=$(buildah from scratch)
  for library in $(ldd "$2" | grep -o '/[^ ]*'); do buildah copy -q "$container" "$(realpath "$library")" "$library"; done
  for file in "${@:3}"; do buildah copy -q "$container" "$file" /bin/; done
  buildah config --env PATH=/bin ${3:+--env DENORT_BIN=/bin/test-only-denort --env DENO_DIR=/cache} "$container"
  buildah commit -q --rm "$container" "$1"
} >/dev/null

if [[ ${1:-} == --offline ]]; then
  export BUILDAH_ISOLATION=chroot STORAGE_DRIVER=vfs CONTAINERS_STORAGE_CONF=$work/storage.conf
  printf '[storage]\ndriver = "vfs"\ngraphroot = "%s/images"\nrunroot = "%s/run"\n' "$work" "$work" >"$CONTAINERS_STORAGE_CONF"
  deno=$(scripts/setup/deno.sh 2.6.8)/deno
  runtime=$(scripts/setup/test_runtime.sh)
  stand_in stand-in-builder "$deno" "$deno" "$runtime"
  stand_in stand-in-base "$runtime"
  image=tee-test-only
  options=(--pull-never --build-arg BUILDER=stand-in-builder --build-arg BASE=stand-in-base)
fi

expect() {
  [[ $2 == "$3" ]] || { echo "FAILED: $1: got '$2', not '$3'" >&2 && exit 1; }
  echo "ok: $1"
}

buildah build -q "${options[@]}" --tag $image --file Containerfile . >/dev/null
container=$(buildah from --pull-never $image)
containers+=("$container")
entry=$(buildah inspect --type image --format '{{index .OCIv1.Config.Entrypoint 0}}' $image)
expect "the user is not root" "$(buildah inspect --type image --format '{{.OCIv1.Config.User}}' $image)" 65532:65532

mkdir -m 777 "$work/data"
printf 'h\0i\0\n\0' >"$work/data/wide"
buildah run --volume "$work/data:/data" "$container" -- "$entry" -qt --input /data/wide /data/text
expect "the entry point converts UTF-16" "$(cat "$work/data/text")" hi

printf 'FROM %s AS tool\nFROM %s\nCOPY --from=tool %s /tee\nRUN ["/tee", "--version"]\n' \
  $image $image "$entry" >"$work/Containerfile"
expect "COPY --from gives a working tee" "$(buildah build --pull-never --file "$work/Containerfile" "$work/data" | grep -c '^tee (')" 1

# Chroot isolation has no process namespace, so this makes its own around the image's files.
if ((EUID == 0)); then
  root=$(buildah mount "$container")
  mkdir -p "$root/proc" && mkdir -m 777 "$root/data-of-process-1"
  mkfifo "$work/input"
  unshare --pid --fork --mount-proc --root="$root" --setuid 65532 --setgid 65532 --wd /data-of-process-1 \
    "$entry" -q raw --next --plain clean <"$work/input" &
  exec 3>"$work/input"
  printf 'held back' >&3
  for _ in {1..300}; do [[ -s $root/data-of-process-1/raw ]] || sleep 0.1; done
  kill -TERM "$(pgrep -P $!)"
  wait $! && status=0 || status=$?
  expect "as process 1 it ends on SIGTERM, with its files complete" "$status $(cat "$root/data-of-process-1/clean")" "143 held back"
fi
