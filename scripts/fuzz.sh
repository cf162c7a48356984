#!/usr/bin/env bash
# Runs each fuzzer for this many seconds (600 by default) under AddressSanitizer and UBSan.
# With words after the seconds, such as `etc2 eac`, runs only the decoders' fuzzer, on the specs that start with one.
# What they find is left in build/sanitize/findings.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:-600}
starts=("${@:2}")

scripts/install-packages.sh test
cmake --preset sanitize
cmake --build --preset sanitize
cd build/sanitize
mkdir -p findings
tests/write_fuzz_seeds corpus

# The fuzzer, and its folder of the corpus.
fuzz() {
  "tests/fuzz_$1" -max_total_time="$seconds" -max_len=16384 -timeout=30 -rss_limit_mb=3072 \
    -artifact_prefix="findings/$2-" "corpus/$2"
}

if ((${#starts[@]} == 0)); then
  for fuzzer in files decoders models; do fuzz "$fuzzer" "$fuzzer"; done
  exit
fi

# An input of the decoders' fuzzer starts with a line that holds its spec.
seeds=()
for seed in corpus/decoders/*; do
  IFS= LC_ALL=C read -r spec <"$seed" || true
  for start in "${starts[@]}"; do
    if [[ $spec == "$start"* ]]; then seeds+=("$seed") && break; fi
  done
done
if ((${#seeds[@]} == 0)); then
  echo "fuzz.sh: no spec starts with ${starts[*]}" >&2
  exit 2
fi
folder=decoders-$(tr -c '[:alnum:]\n' - <<<"${starts[*]}")
mkdir -p "corpus/$folder"
cp "${seeds[@]}" "corpus/$folder"
WAVETEX_FUZZ_FORMAT=${starts[*]} fuzz decoders "$folder"
