# Gives TARGET every source below the current folder, and the project's compiler settings.
function(wavetex_sources target)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  target_sources(${target} PRIVATE ${sources})
  wavetex_settings(${target})
endfunction()

# Parsing the standard library is half the time of most files. Only GCC's precompiled headers are used, so
# that Clang's builds and clang-tidy still find an include that is missing.
function(wavetex_precompile target)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Without optimisation, fmt turns it on by a pragma. That leaks out of a precompiled header, and breaks intrinsics.
    set(fmt_header "$<$<CONFIG:Release,RelWithDebInfo,MinSizeRel>:<fmt/core.h$<ANGLE-R>>")
    target_precompile_headers(${target} PRIVATE <algorithm> <array> <chrono> <cmath> <filesystem> <functional> <map>
      <memory> <optional> <span> <stop_token> <string> <vector> ${fmt_header} ${ARGN})
    # A precompiled header loses the pragmas with which std::string silences these false alarms.
    target_compile_options(${target} PRIVATE -Wno-stringop-overflow -Wno-array-bounds)
  endif()
endfunction()

function(wavetex_settings target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  if(MSVC)
    target_compile_options(${target} PRIVATE /W4 /fp:precise /utf-8)
  else()
    # Without contraction, floats give the same bits on every processor.
    target_compile_options(${target} PRIVATE
      -ffp-contract=off -fno-math-errno -fno-trapping-math -Wall -Wextra -Wconversion -Wno-sign-conversion
      -Wno-missing-field-initializers $<$<BOOL:${WAVETEX_STRICT}>:-Werror>)
    # GCC 12 raises these two inside std::optional and std::string for correct code.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-restrict>)
  endif()
endfunction()

# Compiles FILES into TARGET, as `std::span<const EmbeddedFile> wavetex::NAME()`, named relative to BASE.
function(wavetex_embed target name base)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  string(REPLACE ";" "|" files "${ARGN}")
  add_custom_command(OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DNAME=${name} -DBASE=${base} -DFILES=${files}
            -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake ${ARGN}
    COMMENT "Embedding ${name}" VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
