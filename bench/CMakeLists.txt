find_library(WAVETEX_SQUISH squish REQUIRED)
find_package(tinyobjloader REQUIRED)
find_package(Vulkan REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(wavetex_bench ${sources})
wavetex_precompile(wavetex_bench)
target_include_directories(wavetex_bench PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(wavetex_bench PRIVATE
  wavetex_study wavetex_test_support ${WAVETEX_SQUISH} ${wavetex_picture_libraries} tinyobjloader::tinyobjloader
  Vulkan::Vulkan hwy::hwy)

