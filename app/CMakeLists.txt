find_package(CLI11 REQUIRED)
find_package(glfw3 REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)

# Debian ships the backends as sources among Dear ImGui's documentation, which slim images leave
# out. There scripts/install-packages.sh unpacks them into the build folder.
find_path(WAVETEX_IMGUI_BACKENDS imgui_impl_glfw.cpp REQUIRED
  PATHS /usr/share/doc/libimgui-dev/examples/backends ${PROJECT_SOURCE_DIR}/build/imgui-backends
  DOC "The folder that holds Dear ImGui's GLFW and OpenGL 3 backend sources")
find_path(WAVETEX_IMGUI_BACKEND_HEADERS imgui_impl_glfw.h REQUIRED
  HINTS ${imgui_INCLUDE_DIRS} ${WAVETEX_IMGUI_BACKENDS} PATH_SUFFIXES backends)
add_library(wavetex_imgui STATIC
  ${WAVETEX_IMGUI_BACKENDS}/imgui_impl_glfw.cpp ${WAVETEX_IMGUI_BACKENDS}/imgui_impl_opengl3.cpp)
target_include_directories(wavetex_imgui SYSTEM PUBLIC ${WAVETEX_IMGUI_BACKEND_HEADERS})
target_compile_definitions(wavetex_imgui PUBLIC GLFW_INCLUDE_NONE)
target_link_libraries(wavetex_imgui PUBLIC PkgConfig::imgui glfw ${CMAKE_DL_LIBS})

add_executable(wavetex)
wavetex_sources(wavetex)
wavetex_embed(wavetex embedded_pages ${CMAKE_CURRENT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR}/report/page.html)
set_target_properties(wavetex PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS WAVETEX_VERSION="${PROJECT_VERSION}")
target_link_libraries(wavetex PRIVATE wavetex_renderer wavetex_imgui CLI11::CLI11 nlohmann_json::nlohmann_json)
