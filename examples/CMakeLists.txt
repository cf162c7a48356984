# Builds alone, against an installed wavetex:  cmake -S examples -B build-examples
cmake_minimum_required(VERSION 3.25)
project(wavetex_examples LANGUAGES C CXX)

if(PROJECT_IS_TOP_LEVEL)
  find_package(wavetex REQUIRED)
endif()
add_executable(round_trip round_trip.cpp)
target_link_libraries(round_trip PRIVATE wavetex::codecs)

# This one uses nothing of wavetex but the folder that `wavetex export` writes.
find_package(OpenGL COMPONENTS OpenGL EGL)
find_package(nlohmann_json QUIET)
if(TARGET OpenGL::EGL AND TARGET OpenGL::OpenGL AND nlohmann_json_FOUND)
  add_executable(draw_export draw_export.cpp)
  target_compile_features(draw_export PRIVATE cxx_std_20)
  target_link_libraries(draw_export PRIVATE OpenGL::OpenGL OpenGL::EGL nlohmann_json::nlohmann_json)
endif()
