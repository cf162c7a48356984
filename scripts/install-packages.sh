#!/usr/bin/env bash
# Installs the Debian packages that are missing for a purpose: build, test, bench, or windows.
set -euo pipefail
cd "$(dirname "$0")/.."

packages=(
  g++ cmake ninja-build python3-glad fonts-roboto-unhinted
  libglfw3-dev libimgui-dev libglm-dev libegl-dev libgl-dev libopengl-dev libegl-mesa0 libglx-mesa0 libgl1-mesa-dri
  libstb-dev libtinyobjloader-dev libutf8proc-dev libjpeg-dev libpng-dev libwebp-dev libtiff-dev
  libhwy-dev libtbb-dev libastcenc-dev libcli11-dev nlohmann-json3-dev libfmt-dev libzstd-dev libxxhash-dev zlib1g-dev
  libimath-dev libopenexr-dev liblcms2-dev libheif-dev libtinygltf-dev libdraco-dev libmeshoptimizer-dev
  glslang-dev glslang-tools spirv-tools libspirv-cross-c-shared-dev libfontconfig-dev
)
if [[ ${1:-build} == windows ]]; then
  packages=(
    g++-mingw-w64-ucrt64 cmake ninja-build make meson nasm pkgconf dpkg-dev ccache python3-glad fonts-roboto-unhinted
    wine wine64 libgl1 libglx-mesa0 libgl1-mesa-dri xvfb xauth xdotool imagemagick unzip
  )
elif [[ ${1:-build} != build ]]; then
  packages+=(
    ccache git clang clang-format clang-tidy libclang-rt-dev libgtest-dev libgmock-dev librapidcheck-dev libsquish-dev
    xvfb xdotool imagemagick astcenc libnvtt-bin python3-pil chromium
    mesa-vulkan-drivers libvulkan-dev spirv-cross fonts-droid-fallback
  )
  command -v npm >/dev/null || packages+=(nodejs npm)
fi

if ! command -v dpkg-query >/dev/null; then
  echo "This is not a Debian system. Install the equivalents of: ${packages[*]}" >&2
  exit 0
fi

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

install_missing() {
  local missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  if ((${#missing[@]} > 0)); then
    echo "Installing ${missing[*]}" >&2
    as_root apt-get update -qq >&2
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
  fi
}
install_missing "${packages[@]}"
[[ ${1:-build} != windows ]] || exit 0

# From Debian 13 on, libheif's codecs are packages of their own. The tests encode too.
if dpkg --compare-versions "$(dpkg-query -W -f '${Version}' libheif-dev)" ge 1.16; then
  install_missing libheif-plugin-libde265 libheif-plugin-dav1d
  [[ ${1:-build} == build ]] || install_missing libheif-plugin-x265 libheif-plugin-aomenc
fi

# Debian has no reader of KTX 2.
if [[ ${1:-build} != build ]] && ! npm ls --prefix tests/readers >/dev/null 2>&1; then
  npm install --prefix tests/readers --no-audit --no-fund >&2
fi

# Dear ImGui's backends are among its documentation, which slim images leave out.
backends=usr/share/doc/libimgui-dev/examples/backends
if [[ ! -e /$backends/imgui_impl_glfw.cpp && ! -e build/imgui-backends/imgui_impl_glfw.cpp ]]; then
  unpacked=$(mktemp -d)
  trap 'rm -rf "$unpacked"' EXIT
  (
    cd "$unpacked"
    apt-get download -qq libimgui-dev 2>/dev/null || { as_root apt-get update -qq && apt-get download -qq libimgui-dev; }
    dpkg-deb -x libimgui-dev_*.deb .
  ) >&2
  mkdir -p build/imgui-backends
  cp -L "$unpacked/$backends"/imgui_impl_{glfw,opengl3}* build/imgui-backends/
fi
