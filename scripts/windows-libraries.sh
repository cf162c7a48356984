#!/usr/bin/env bash
# Builds wavetex's libraries for Windows out of Debian 13's source packages, into build/windows/libraries.
# scripts/build-windows.sh installs the tools and calls this. A library that is there already is passed over.
set -euo pipefail
cd "$(dirname "$0")/.."

toolchain=$PWD/cmake/mingw.cmake
work=$PWD/build/windows/sources
prefix=$PWD/build/windows/libraries
target=x86_64-w64-mingw32ucrt
mkdir -p "$work"/lists/partial "$prefix"/{bin,include,lib,licences}
# Linux's own libraries must not be found.
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig

# With lists of its own, apt needs neither root nor a change to the system's sources.
# shellcheck disable=SC2016  # apt expands the field.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
printf "deb-src $mirror %s main\n" trixie bookworm >"$work/sources.list"
apt=(apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=- -o Dir::State::Lists="$work/lists"
  -o Dir::Cache="$work" -o APT::Sandbox::User="$(id -un)")
"${apt[@]}" update

# A mirror may lack some of a package's files. Debian 12's version serves as well, and failing that the makers' own
# tarball without Debian's patches: the package's, or one that you put at build/windows/sources/PACKAGE.tar.
# UNPATCHED asks for the tarball.
unpack_source() {
  if [[ -z ${UNPATCHED:-} ]]; then
    for suite in trixie bookworm; do "${apt[@]}" source --only-source "$1/$suite" && return; done
  fi
  rm -f ./*.tar.*
  cp "$work/$1.tar" own.orig.tar.bin 2>/dev/null || "${apt[@]}" source --only-source --tar-only "$1/trixie"
  mkdir source
  tar -x -C source -f "$(find . -name '*.orig.tar.*' ! -name '*.asc')"
}

# library PACKAGE COMMAND...: runs the command in the package's unpacked and patched source.
library() {
  local package=$1
  [[ ! -e $prefix/licences/$package.txt ]] || return 0
  echo "Building $package" >&2
  rm -rf "${work:?}/$package"
  mkdir "$work/$package"
  (
    trap 'tail -n 40 "$work/$package.log" >&3' ERR
    cd "$work/$package"
    unpack_source "$package"
    cd ./*/
    # Most tarballs hold one folder.
    [[ $(find . -mindepth 1 -maxdepth 1 | wc -l) != 1 ]] || cd ./*/
    "${@:2}"
    if [[ -e debian/copyright ]]; then licences=(debian/copyright); else licences=(LICENSE*); fi
    cat "${licences[@]}" >"$prefix/licences/$package.txt"
  ) 3>&2 >"$work/$package.log" 2>&1
}
set -o errtrace

# Later options override these. A first -S names the folder of the CMakeLists.txt.
with_cmake() {
  cmake -S . -B out -G Ninja --toolchain "$toolchain" -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_{C,CXX}_FLAGS_RELEASE="-O2 -DNDEBUG" -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "$@"
  cmake --build out --parallel "$(nproc)"
  cmake --install out --strip
}

# by_hand NAME FLAGS-AND-SOURCES...: for a library whose own build does not suit.
by_hand() {
  "$target-g++" -O2 -DNDEBUG -I. -I"$prefix/include" -c "${@:2}"
  "$target-ar" rcs "$prefix/lib/lib$1.a" ./*.o
}

build_zlib() {
  CHOST=$target ./configure --static --uname=linux
  make libz.a
  cp libz.a "$prefix/lib"
  cp zlib.h zconf.h "$prefix/include"
}

build_stb() { cp stb_*.h "$prefix/include"; }

build_astcenc() {
  by_hand astcenc -ffp-contract=off -msse4.1 -DASTCENC_SSE=41 -DASTCENC_{AVX,POPCNT,F16C,NEON,SVE}=0 Source/astcenc_*.cpp
  cp Source/astcenc.h "$prefix/include"
}

# Its header must be told that the library is static.
build_utf8proc() {
  with_cmake
  sed -i '1i #define UTF8PROC_STATIC' "$prefix/include/utf8proc.h"
}

# Its CMake package names libraries that it does not look for. CMake's own search works.
build_tiff() {
  with_cmake -Dtiff-{tools,tests,contrib,docs}=OFF -Dcxx=OFF -Dzstd=ON -Dwebp=ON
  rm -r "$prefix/lib/cmake/tiff"
}

build_imgui() {
  by_hand imgui imgui*.cpp
  cp im*.h backends/imgui_impl_{glfw,opengl3}* "$prefix/include"
}

# wavetex decodes the pictures itself.
build_tinygltf() {
  printf '#define TINYGLTF_IMPLEMENTATION\n#define STB_IMAGE_WRITE_IMPLEMENTATION\n#include "tiny_gltf.h"\n' >implementation.cpp
  by_hand tinygltf -I"$prefix/include/nlohmann" implementation.cpp
  cp tiny_gltf.h "$prefix/include"
}

build_dav1d() {
  cat >cross.ini <<END
[binaries]
c = '$target-gcc'
ar = '$target-ar'
windres = '$target-windres'
[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
END
  meson setup out --cross-file cross.ini --prefix "$prefix" --libdir lib --default-library static \
    -Doptimization=2 -Denable_{asm,tools,tests}=false
  meson install -C out
}

library zlib build_zlib
library fmtlib with_cmake -DFMT_{DOC,TEST}=OFF
library highway with_cmake -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF
library onetbb with_cmake -DTBB_{TEST,STRICT,ENABLE_IPO}=OFF -DTBBMALLOC_BUILD=OFF -DTBB_DISABLE_HWLOC_AUTOMATIC_SEARCH=ON
library libzstd with_cmake -S build/cmake -DZSTD_BUILD_{PROGRAMS,SHARED,TESTS,DICTBUILDER}=OFF -DZSTD_LEGACY_SUPPORT=OFF
library xxhash with_cmake -S cmake_unofficial -DXXHASH_BUILD_XXHSUM=OFF
library libstb build_stb
library libpng1.6 with_cmake -DPNG_{SHARED,TESTS,TOOLS}=OFF
library libjpeg-turbo with_cmake -DENABLE_SHARED=OFF -DWITH_TURBOJPEG=OFF -DCMAKE_INSTALL_LIBDIR="$prefix/lib"
library libwebp with_cmake -DWEBP_BUILD_{ANIM_UTILS,CWEBP,DWEBP,GIF2WEBP,IMG2WEBP,VWEBP,WEBPINFO,WEBPMUX,EXTRAS}=OFF
library tiff build_tiff
library imath with_cmake
library openexr with_cmake -DOPENEXR_{BUILD_TOOLS,INSTALL_EXAMPLES,INSTALL_TOOLS}=OFF
library lcms2 sh -ec "./configure --host=$target --prefix='$prefix' --disable-shared && make -j$(nproc) -C src install && make -C include install"
library astc-encoder build_astcenc
# These two are under the LGPL, so they stay DLLs that a user can replace.
library libde265 with_cmake -DBUILD_SHARED_LIBS=ON -DENABLE_{SDL,DECODER,ENCODER}=OFF
library dav1d build_dav1d
library libheif with_cmake -DBUILD_SHARED_LIBS=ON -DENABLE_PLUGIN_LOADING=OFF -DWITH_DAV1D=ON -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG -w" \
  -DWITH_{EXAMPLES,GDK_PIXBUF,LIBSHARPYUV,X265,X264,AOM_DECODER,AOM_ENCODER,OpenH264_DECODER}=OFF -DBUILD_DOCUMENTATION=OFF
library glm with_cmake
library nlohmann-json3 with_cmake -DJSON_BuildTests=OFF
library cli11 with_cmake -DCLI11_BUILD_{DOCS,EXAMPLES,TESTS}=OFF
library utf8proc build_utf8proc
library tinyobjloader with_cmake
library tinygltf build_tinygltf
library meshoptimizer with_cmake
library draco with_cmake -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG -include cstdint"
library glfw3 with_cmake -DGLFW_BUILD_{DOCS,EXAMPLES,TESTS}=OFF
library imgui build_imgui
# Debian's patches make it need SPIRV-Tools, an optimiser that wavetex does not call.
UNPATCHED=1 library glslang with_cmake -DENABLE_{OPT,HLSL,GLSLANG_BINARIES,SPVREMAPPER}=OFF -DGLSLANG_TESTS=OFF -DBUILD_EXTERNAL=OFF
library spirv-cross with_cmake -DSPIRV_CROSS_SHARED=ON -DSPIRV_CROSS_{STATIC,CLI,ENABLE_TESTS,ENABLE_MSL,ENABLE_CPP,ENABLE_REFLECT}=OFF
library googletest with_cmake
library rapidcheck with_cmake -DRC_ENABLE_GTEST=ON -DRC_ENABLE_TESTS=OFF
