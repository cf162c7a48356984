#!/usr/bin/env bash
# Builds for Windows, and under Wine runs the codecs' tests, and the zip's command line and viewer in a folder
# whose name is not ASCII. It leaves a picture of the viewer in build/windows/viewer.png.
set -euo pipefail
cd "$(dirname "$0")/.."

# Wine's OpenGL is the X server's.
if [[ -z ${WAVETEX_HAS_SCREEN:-} ]]; then
  scripts/build-windows.sh
  cmake --build --preset windows --target codecs_tests
  WAVETEX_HAS_SCREEN=1 exec xvfb-run -a -s "-screen 0 1600x900x24" "$0"
fi

build=$PWD/build/windows
export WINEPREFIX=$build/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
wineboot --init
trap 'wineserver --kill' EXIT

# These hold every encoder to the bytes that it gives on Linux. Those that are left out make their inputs with
# libheif's encoders, which this build lacks.
WINEPATH=$build/libraries/bin wine "$build/tests/codecs_tests.exe" --gtest_brief=1 \
  --gtest_filter='-Heif.*:Profiles.AreJudged*:Profiles.ComeAsNumbersToo:Profiles.NameTheCurvesOfHdr'

folder="$build/Текстуры 纹理"
rm -rf "$folder"
unzip -q "$build"/wavetex-*-win64.zip -d "$folder"
cd "$folder"
wavetex() { wine "$folder"/wavetex-*/bin/wavetex.exe "$@"; }

wavetex render --scene flat -o mür.png
wavetex encode mür.png -f bc1 -o 壁.wtx
wavetex encode mür.png -f adaptive --mips -o 壁.wtx
wavetex info 壁.wtx --json | grep '"format": *"adaptive"'
wavetex decode 壁.wtx -o cpu.png
wavetex render 壁.wtx --scene flat -o gpu.png
test "$(compare -metric AE -fuzz 1% cpu.png gpu.png null: 2>&1 | cut -d ' ' -f 1)" = 0
wavetex pack mür.png --max-memory 100K -o пакет
wavetex page mür.png -f adaptive -o 页.html

settings=$WINEPREFIX/drive_c/users/$(id -un)/AppData/Roaming/wavetex/settings.json
rm -f "$settings"
wavetex mür.png &
viewer=$!
window=$(timeout 120 xdotool search --sync --name 'mür.png - adaptive' | sed -n 1p)
sleep 10
import -window root "$build/viewer.png"
xdotool windowfocus "$window" mousemove --window "$window" 300 300 key ctrl+q
wait $viewer
grep 'mür.png' "$settings"
echo "All passed under $(wine --version)."
