#!/usr/bin/env bash
# On Debian 13, builds the program and the library for Windows with MinGW, into build/windows/wavetex-*-win64.zip.
set -euo pipefail
cd "$(dirname "$0")/.."

if ! grep -qx VERSION_CODENAME=trixie /etc/os-release; then
  echo "build-windows.sh: this needs Debian 13; a container or a chroot will do." >&2
  exit 1
fi
scripts/install-packages.sh windows
scripts/windows-libraries.sh
cmake --preset windows
cmake --build --preset windows
cd build/windows
cpack
