add_library(wavetex_codecs STATIC)
add_library(wavetex::codecs ALIAS wavetex_codecs)
wavetex_sources(wavetex_codecs)
wavetex_precompile(wavetex_codecs)
file(GLOB_RECURSE shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*)
wavetex_embed(wavetex_codecs embedded_shaders ${PROJECT_SOURCE_DIR}/shaders ${shaders})
set_target_properties(wavetex_codecs PROPERTIES EXPORT_NAME codecs POSITION_INDEPENDENT_CODE ON)
# Kernels keep vectors in arrays, which the scalable instruction sets do not allow.
target_compile_definitions(wavetex_codecs PRIVATE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
target_compile_features(wavetex_codecs PUBLIC cxx_std_20)
target_include_directories(wavetex_codecs PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(wavetex_codecs PRIVATE astcenc::astcenc fmt::fmt hwy::hwy Imath::Imath TBB::tbb
  ${wavetex_picture_libraries})
if(NOT WAVETEX_stb_LIBRARY)
  # Outside Debian, stb is only headers.
  file(CONFIGURE OUTPUT stb.c CONTENT [[
#define STB_IMAGE_IMPLEMENTATION
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb_image.h>
#include <stb_truetype.h>
]])
  target_sources(wavetex_codecs PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/stb.c)
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/stb.c PROPERTIES COMPILE_OPTIONS -w SKIP_PRECOMPILE_HEADERS ON)
endif()
if(TARGET wavetex::lcms)
  target_link_libraries(wavetex_codecs PRIVATE wavetex::lcms)
  set_source_files_properties(image/profiles/conversion.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_LCMS)
endif()
if(TARGET wavetex::heif)
  target_link_libraries(wavetex_codecs PRIVATE wavetex::heif)
  set_source_files_properties(image/readers/heif.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_HEIF)
endif()
if(TARGET OpenEXR::OpenEXR)
  target_link_libraries(wavetex_codecs PRIVATE OpenEXR::OpenEXR)
  set_source_files_properties(image/readers/exr.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_OPENEXR)
endif()
