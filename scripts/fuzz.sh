#!/usr/bin/env bash
# Runs each fuzzer for this many seconds (600 by default) under AddressSanitizer and UBSan.
# What they find is left in build/sanitize/findings.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-600}

scripts/install-packages.sh test
cmake --preset sanitize
cmake --build --preset sanitize
cd build/sanitize
mkdir -p findings
tests/write_fuzz_seeds corpus
for fuzzer in files decoders models; do
  "tests/fuzz_$fuzzer" -max_total_time="$seconds" -max_len=16384 -timeout=30 -rss_limit_mb=3072 \
    -artifact_prefix="findings/$fuzzer-" "corpus/$fuzzer"
done
