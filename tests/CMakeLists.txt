find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)

# The strict warnings are for the product's sources alone.
function(wavetex_test_program name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${name} PRIVATE wavetex_test_support)
endfunction()

function(wavetex_tests folder)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  wavetex_test_program(${folder}_tests ${sources})
  target_link_libraries(${folder}_tests PRIVATE GTest::gtest_main GTest::gmock ${ARGN})
  target_compile_options(${folder}_tests PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-Og>)
  wavetex_precompile(${folder}_tests <gmock/gmock.h>)
  gtest_discover_tests(${folder}_tests DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT RC_PARAMS=seed=2026)
endfunction()

add_library(wavetex_test_support STATIC support/data.cpp support/made_basis.cpp)
target_include_directories(wavetex_test_support PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(wavetex_test_support PUBLIC wavetex_assets)
target_compile_definitions(wavetex_test_support PRIVATE
  WAVETEX_SOURCE="${PROJECT_SOURCE_DIR}" WAVETEX_BUILD="${PROJECT_BINARY_DIR}")

add_library(wavetex_made_models STATIC support/made_models.cpp)
target_include_directories(wavetex_made_models PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(wavetex_made_models PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-Og>)
target_link_libraries(wavetex_made_models PUBLIC wavetex_assets nlohmann_json::nlohmann_json)

wavetex_tests(codecs rapidcheck wavetex_made_models wavetex::zstd)
# The rest start programs and servers in the ways of POSIX.
if(WIN32)
  target_sources(codecs_tests PRIVATE support/no_process.cpp)
  return()
endif()
target_sources(wavetex_test_support PRIVATE support/process.cpp)
wavetex_tests(renderer wavetex_renderer)
# Again on Zink, a second OpenGL driver, over Mesa's software Vulkan.
gtest_discover_tests(renderer_tests TEST_PREFIX Zink. EXTRA_ARGS --zink DISCOVERY_MODE PRE_TEST)

add_library(stand_in_driver MODULE support/stand_in_driver.cpp)
target_link_libraries(stand_in_driver PRIVATE ${CMAKE_DL_LIBS})
wavetex_tests(app wavetex_study wavetex_made_models)
add_dependencies(app_tests stand_in_driver wavetex round_trip draw_export)

wavetex_test_program(write_frozen_files frozen/write.cpp)
wavetex_test_program(write_fuzz_seeds fuzz/write_seeds.cpp)
target_link_libraries(write_fuzz_seeds PRIVATE wavetex_made_models)
foreach(fuzzer files decoders models)
  if(WAVETEX_FUZZ)
    wavetex_test_program(fuzz_${fuzzer} fuzz/${fuzzer}.cpp)
    target_link_options(fuzz_${fuzzer} PRIVATE -fsanitize=fuzzer)
  else()
    # Compiled all the same, so that they cannot rot.
    add_library(fuzz_${fuzzer} OBJECT fuzz/${fuzzer}.cpp)
    target_include_directories(fuzz_${fuzzer} PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(fuzz_${fuzzer} PRIVATE wavetex_assets)
  endif()
endforeach()

# A project that fetches the library builds it in its own configuration. One SIMD encoder stands for all.
if(CMAKE_GENERATOR STREQUAL "Ninja" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME Library.CompilesWithoutOptimisation COMMAND ${CMAKE_CTEST_COMMAND}
    --build-and-test ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR}/debug --build-generator Ninja --build-noclean
    --build-target codecs/CMakeFiles/wavetex_codecs.dir/formats/astc/encode.cpp.o
    --build-options -DCMAKE_BUILD_TYPE=Debug -DWAVETEX_APP=OFF -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
                    "-DCMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH}")
endif()
