#!/usr/bin/env bash
# The threaded core under ThreadSanitizer, with more threads than any stage would choose.
set -euo pipefail
source=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$QTLAG_BUILD/threads
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

[ -f "$build/build.ninja" ] ||
    meson setup "$build" "$source" -Db_sanitize=thread -Doptimization=1 -Dtests=false >/dev/null
ninja -C "$build" qtlag-cli >/dev/null
"$QTLAG_BUILD/qtlag-cli" simulate --rate 250 --snr 27 -o "$scratch/test" >/dev/null

export QTLAG_THREADS=5 G_SLICE=always-malloc TSAN_OPTIONS=halt_on_error=1
printf '## ThreadSanitizer\n\n| command | data races |\n|---|---|\n'
while read -ra options; do
    # This sanitizer cannot start under the widest address randomisation of newer kernels.
    setarch -R "$build/qtlag-cli" "${options[@]}" "$scratch/test.hea" >/dev/null
    echo "| \`${options[*]}\` | none |"
done <<'END'
analyze --json --sensitivity --variability
analyze --delineator wavelet --transform gpica3
analyze --transform multilead
analyze --preset sport --quality-gate marks
compare
END
