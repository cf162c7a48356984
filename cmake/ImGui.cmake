# Makes wavetex_imgui: Dear ImGui with its GLFW and OpenGL 3 backends.

# conda-forge's and vcpkg's library has a CMake package, and holds the backends.
find_package(imgui CONFIG QUIET)
if(TARGET imgui::imgui)
  add_library(wavetex_imgui INTERFACE)
  target_compile_definitions(wavetex_imgui INTERFACE GLFW_INCLUDE_NONE)
  target_link_libraries(wavetex_imgui INTERFACE imgui::imgui glfw)
  return()
endif()
if(imgui_DIR)
  message(WARNING "The Dear ImGui in ${imgui_DIR} is passed over: ${imgui_NOT_FOUND_MESSAGE}")
endif()

wavetex_find(imgui REQUIRED HEADER imgui.h FOLDER imgui LIBRARIES imgui)

# Debian ships the backends as sources among Dear ImGui's documentation, which slim images leave
# out. There scripts/install-packages.sh unpacks them into the build folder.
find_path(WAVETEX_IMGUI_BACKENDS imgui_impl_glfw.cpp REQUIRED
  PATHS /usr/share/doc/libimgui-dev/examples/backends ${PROJECT_SOURCE_DIR}/build/imgui-backends
  DOC "The folder that holds Dear ImGui's GLFW and OpenGL 3 backend sources")
find_path(WAVETEX_IMGUI_BACKEND_HEADERS imgui_impl_glfw.h REQUIRED
  HINTS ${WAVETEX_imgui_HEADERS} ${WAVETEX_IMGUI_BACKENDS} PATH_SUFFIXES backends)
add_library(wavetex_imgui STATIC
  ${WAVETEX_IMGUI_BACKENDS}/imgui_impl_glfw.cpp ${WAVETEX_IMGUI_BACKENDS}/imgui_impl_opengl3.cpp)
target_include_directories(wavetex_imgui SYSTEM PUBLIC ${WAVETEX_IMGUI_BACKEND_HEADERS})
target_compile_definitions(wavetex_imgui PUBLIC GLFW_INCLUDE_NONE)
target_link_libraries(wavetex_imgui PUBLIC wavetex::imgui wavetex::stb glfw ${CMAKE_DL_LIBS})
