#!/usr/bin/env bash
# Checks the layout of all C++ and runs clang-tidy on it. Run scripts/test.sh first: this uses its build.
set -euo pipefail
cd "$(dirname "$0")/.."

git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
npm run --prefix tests/readers --silent lint
# Clang cannot read GCC's precompiled headers.
mkdir -p build/lint
sed 's/ -Winvalid-pch -include [^ ]*//' build/compile_commands.json >build/lint/compile_commands.json
cmake --build --preset test >/dev/null
ninja -C build -t deps >build/lint/deps
git ls-files -z '*.cpp' | xargs -0 -n 1 -P "$(nproc)" scripts/tidy.sh
