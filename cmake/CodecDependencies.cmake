# What wavetex::codecs links. Both the build and the installed package read this.
find_package(PkgConfig REQUIRED)
find_package(astcenc REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(Imath REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(wavetex_libraries REQUIRED IMPORTED_TARGET GLOBAL
  stb libjpeg libpng libtiff-4>=4.5 libwebp libwebpdemux libxxhash libzstd zlib)
# Without these, colour profiles are not converted, and HEIC and AVIF are refused.
pkg_check_modules(wavetex_lcms IMPORTED_TARGET GLOBAL lcms2)
pkg_check_modules(wavetex_heif IMPORTED_TARGET GLOBAL libheif>=1.13)
# Without this, .exr files are refused.
pkg_check_modules(wavetex_openexr IMPORTED_TARGET GLOBAL OpenEXR>=3.1)
