#!/usr/bin/env bash
# Installs what is missing, builds with strict warnings, and runs the tests. Arguments go to ctest.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install-packages.sh test
cmake --preset test
cmake --build --preset test
ctest --preset test --parallel "$(nproc)" "$@"
