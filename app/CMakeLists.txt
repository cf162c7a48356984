find_package(CLI11 REQUIRED)
find_package(glfw3 REQUIRED)
find_package(nlohmann_json REQUIRED)
include(${PROJECT_SOURCE_DIR}/cmake/ImGui.cmake)

# What measures and prints is a library of its own, so that tests can call it.
file(GLOB_RECURSE study_sources CONFIGURE_DEPENDS output/*.cpp study/*.cpp exporting/*.cpp platform.cpp)
add_library(wavetex_study STATIC ${study_sources})
wavetex_settings(wavetex_study)
wavetex_precompile(wavetex_study <variant> <glad/gl.h> <glm/mat4x4.hpp>)
target_link_libraries(wavetex_study PUBLIC wavetex_renderer nlohmann_json::nlohmann_json)

# Without these two, `export` writes only GLSL, and there is no `page`.
find_package(Threads REQUIRED)
find_package(glslang CONFIG QUIET)
find_package(spirv_cross_c_shared CONFIG QUIET)
if(TARGET glslang::glslang-default-resource-limits AND TARGET spirv-cross-c-shared)
  target_link_libraries(wavetex_study PRIVATE
    glslang::glslang glslang::SPIRV glslang::glslang-default-resource-limits spirv-cross-c-shared)
  set_source_files_properties(exporting/translators.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_TRANSLATORS)
else()
  message(STATUS "Without glslang and SPIRV-Cross, `page` and `export --language` are refused")
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${study_sources})
add_executable(wavetex ${sources})
wavetex_settings(wavetex)
# Commands and panels spend their time in the libraries, and this halves the time to compile them.
target_compile_options(wavetex PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<BOOL:${MSVC}>>>:-O1>)
wavetex_precompile(wavetex <condition_variable> <deque> <thread> <variant> <glad/gl.h> <glm/mat4x4.hpp>)
file(GLOB pages CONFIGURE_DEPENDS report/*.html page/*.html page/*.js)
wavetex_embed(wavetex embedded_pages ${CMAKE_CURRENT_SOURCE_DIR} ${pages})
set_target_properties(wavetex PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavetex PRIVATE wavetex_study wavetex_imgui CLI11::CLI11 wavetex::stb)

# It finds a font for the letters that the embedded one lacks. Windows has a list of its own.
find_package(Fontconfig QUIET)
if(Fontconfig_FOUND AND NOT WIN32)
  target_link_libraries(wavetex PRIVATE Fontconfig::Fontconfig)
  set_source_files_properties(viewer/window/system_fonts.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_FONTCONFIG)
endif()
