#!/usr/bin/env bash
# Installs what is missing, builds, and runs wavetex with these arguments.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/install-packages.sh" build
(
  cd "$root"
  [[ -e build/build.ninja ]] || cmake --preset release
  cmake --build --preset release
) >&2

if (($# > 0)) || [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
  exec "$root/build/wavetex" "$@"
fi
"$root/build/wavetex" render -f adaptive -o "$root/build/tunnel.png"
"$root/build/wavetex" compare
echo "There is no display, so no window was opened. The tunnel was rendered to $root/build/tunnel.png."
