find_file(WAVETEX_FONT NAMES Roboto-Regular.ttf DejaVuSans.ttf REQUIRED NO_CMAKE_FIND_ROOT_PATH
  PATHS /usr/share/fonts /usr/local/share/fonts $ENV{MSYSTEM_PREFIX}/share/fonts
  PATH_SUFFIXES truetype/roboto/unhinted/RobotoTTF truetype/roboto/unhinted truetype/dejavu TTF
  DOC "The TrueType font that is embedded for panels and generated pictures")
cmake_path(GET WAVETEX_FONT PARENT_PATH font_folder)

find_package(nlohmann_json REQUIRED)
find_package(tinyobjloader REQUIRED)
wavetex_find(utf8proc REQUIRED HEADER utf8proc.h LIBRARIES utf8proc)

add_library(wavetex_assets STATIC)
wavetex_sources(wavetex_assets)
wavetex_embed(wavetex_assets embedded_fonts ${font_folder} ${WAVETEX_FONT})
target_link_libraries(wavetex_assets PUBLIC wavetex::codecs glm::glm fmt::fmt
  PRIVATE wavetex::stb wavetex::utf8proc tinyobjloader::tinyobjloader nlohmann_json::nlohmann_json)

# A library that only opens more kinds of model. SOURCE, under models/gltf/, sees WAVETEX_HAS_<NAME> if it is found.
function(wavetex_model_library name header source)
  string(TOUPPER ${name} upper)
  find_path(WAVETEX_${upper}_HEADERS ${header})
  find_library(WAVETEX_${upper}_LIBRARY ${name})
  if(NOT WAVETEX_${upper}_HEADERS OR NOT WAVETEX_${upper}_LIBRARY)
    message(STATUS "Without ${name}, the glTF models that need it are refused")
    return()
  endif()
  target_include_directories(wavetex_assets SYSTEM PRIVATE ${WAVETEX_${upper}_HEADERS})
  target_link_libraries(wavetex_assets PRIVATE ${WAVETEX_${upper}_LIBRARY})
  set_property(SOURCE models/gltf/${source} APPEND PROPERTY COMPILE_DEFINITIONS WAVETEX_HAS_${upper})
  set(WAVETEX_HAS_${upper} ON PARENT_SCOPE)
endfunction()

wavetex_model_library(tinygltf tiny_gltf.h gltf.cpp)
if(WAVETEX_HAS_TINYGLTF)
  wavetex_model_library(draco draco/compression/decode.h draco.cpp)
  wavetex_model_library(meshoptimizer meshoptimizer.h meshopt.cpp)
else()
  file(GLOB left_out models/gltf/*.cpp)
  list(FILTER left_out EXCLUDE REGEX "/gltf\\.cpp$")
  set_source_files_properties(${left_out} PROPERTIES HEADER_FILE_ONLY ON)
endif()
