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
  PkgConfig::wavetex_libraries)
