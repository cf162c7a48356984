find_package(CLI11 REQUIRED)
find_package(glfw3 REQUIRED)
find_package(nlohmann_json REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/ImGui.cmake)

# What measures and prints is a library of its own, so that tests can call it.
file(GLOB study_sources CONFIGURE_DEPENDS output/*.cpp study/*.cpp study/packing/*.cpp platform.cpp)
add_library(wavetex_study STATIC ${study_sources})
wavetex_settings(wavetex_study)
wavetex_precompile(wavetex_study <variant> <glad/gl.h> <glm/mat4x4.hpp>)
target_link_libraries(wavetex_study PUBLIC wavetex_renderer nlohmann_json::nlohmann_json)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${study_sources})
add_executable(wavetex ${sources})
wavetex_settings(wavetex)
# Commands and panels spend their time in the libraries, and this halves the time to compile them.
target_compile_options(wavetex PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O1>)
wavetex_precompile(wavetex <condition_variable> <deque> <thread> <variant> <glad/gl.h> <glm/mat4x4.hpp>)
wavetex_embed(wavetex embedded_pages ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/report/page.html)
set_target_properties(wavetex PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavetex PRIVATE wavetex_study wavetex_imgui CLI11::CLI11)
