#!/usr/bin/env bash
# Runs clang-tidy on one source, for scripts/lint.sh, unless it has passed with exactly the same inputs. Most of
# clang-tidy's time goes to the standard library's headers, about 8 seconds for every file.
set -euo pipefail
cd "$(dirname "$0")/.."
source=$1
passed=${XDG_CACHE_HOME:-$HOME/.cache}/wavetex/tidy

# Ninja has a paragraph for each object: a heading, the source, and all that it included. ccache may have made
# those paths relative to the build.
mapfile -t inputs < <(awk -v RS= -F '\n +' -v absolute="$PWD/$source" -v relative="../$source" \
  '$2 == absolute || $2 == relative { for (i = 2; i <= NF; ++i) print $i }' build/lint/deps)
# A source that this system does not build has none, and is checked every time.
if ((${#inputs[@]} > 0)); then
  command=$(grep -F -- "-c $PWD/$source\"" build/lint/compile_commands.json)
  # The checkout's folder is left out, so that another checkout shares the result.
  key=$({
    clang-tidy --version | grep version
    echo "${command//"$PWD"/}"
    cat .clang-tidy scripts/tidy.sh
    (cd build && cat "${inputs[@]}")
  } | sha256sum)
  stamp=$passed/${key%% *}
  [[ ! -e $stamp ]] || exit 0
fi

clang-tidy --quiet -p build/lint --extra-arg=-DHWY_COMPILE_ONLY_STATIC --extra-arg=-Wno-error "$source" \
  2> >(grep -v 'warnings\? generated' >&2)
if [[ -n ${stamp:-} ]]; then mkdir -p "$passed" && touch "$stamp"; fi
