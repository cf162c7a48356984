#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "codecs/formats/astc/tables.hpp"

// UASTC's modes and partition patterns, from the tables of the Khronos Data Format Specification.

namespace wavetex::basis {

inline constexpr int uastc_mode_count = 19;
inline constexpr int uastc_solid_mode = 8;

struct Pattern {
  /// The subset of each texel, as a digit, in row order.
  std::string_view subsets = "0000000000000000";
  /// What makes ASTC's generator give the same.
  std::uint16_t astc_seed = 0;

  [[nodiscard]] int subset_of(int texel) const { return subsets[texel] - '0'; }
};

struct UastcMode {
  /// Its prefix code, which starts at the block's lowest bit.
  int code = 0;
  int code_bits = 0;
  /// Of hints for transcoders to BC1 and ETC, which follow the code.
  int hint_bits = 0;
  /// 2 for luminance and alpha, 3 for RGB and 4 for RGBA.
  int channels = 0;
  astc::Range endpoints{};
  int weight_bits = 0;
  int subsets = 1;
  int planes = 1;
  /// Empty for one subset.
  std::span<const Pattern> patterns{};
};

/// By mode index.
[[nodiscard]] std::span<const UastcMode, uastc_mode_count> uastc_modes();

}  // namespace wavetex::basis
