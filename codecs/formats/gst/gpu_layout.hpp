#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "codecs/core/fmt.hpp"
#include "codecs/formats/gst/stream.hpp"

// What the plans of both GST streams tell their shaders.

namespace wavetex::gst {

/// The `Level` of shaders/decode/gst.glsl, which explains it.
struct LevelRecord {
  Extent grid;
  std::int32_t entry_count = 0;
  std::int32_t is_pvrtc = 0;
  std::int32_t start = 0;
  std::int32_t tables = 0;
  std::int32_t lengths = 0;
  std::int32_t words = 0;
  std::int32_t last_word = 0;
  std::int32_t blocks = 0;
  std::int32_t cumulative = 0;
  std::int32_t rans_starts = 0;
  std::int32_t entries_before = 0;
  std::int32_t entries = 0;
  std::int32_t picks = 0;
  std::int32_t selector_tables = 0;
};
static_assert(sizeof(LevelRecord) == 64);

/// As shaders/decode/gst_tables.comp writes it. Shaders search a table as four vectors of four.
inline constexpr int table_words = alphabet + alphabet / 4;
static_assert(alphabet == 16);

/// The values as fields of `bits`, the first lowest. A shift is cheaper than indexing an array.
[[nodiscard]] constexpr int packed(std::span<const int> values, int bits) {
  int word = 0;
  for (int i = 0; i < std::ssize(values); ++i) word |= values[i] << bits * i;
  return word;
}

[[nodiscard]] inline std::string glsl_constants(
    std::initializer_list<std::pair<std::string_view, int>> constants) {
  std::string text;
  for (const auto& constant : constants)
    text += fmt::format("#define {} {}\n", constant.first, constant.second);
  return text;
}

/// What gst.glsl and the passes that read frequency tables need.
[[nodiscard]] inline std::string table_defines(int count) {
  return glsl_constants({{"TILE_SIDE", tile_side},
                         {"ENTRIES_PER_STREAM", entries_per_stream},
                         {"PROBABILITY_BITS", probability_bits},
                         {"ALPHABET", alphabet},
                         {"REMAINDER_CODE", remainder_code},
                         {"ACTIVITY_CONTEXTS", activity_contexts},
                         {"TABLE_COUNT", count},
                         {"TABLE_WORDS", table_words}});
}

}  // namespace wavetex::gst
