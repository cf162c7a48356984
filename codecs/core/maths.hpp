#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "wavetex/image.hpp"

namespace wavetex {

template <class T>
constexpr T ceil_div(T value, T divisor) {
  return (value + divisor - 1) / divisor;
}

template <class T>
constexpr T round_up(T value, T multiple) {
  return ceil_div(value, multiple) * multiple;
}

template <class T>
constexpr T square(T value) {
  return value * value;
}

/// The remainder that is never negative.
constexpr int modulo(int value, int period) { return (value % period + period) % period; }

/// Rounds to the nearest 8-bit level. NaN gives 0.
constexpr std::uint8_t to_byte(float value) {
  const float shifted = value + 0.5F;
  return static_cast<std::uint8_t>(shifted > 0 ? (shifted < 255 ? shifted : 255) : 0);
}

constexpr std::uint8_t to_byte(int value) { return static_cast<std::uint8_t>(std::clamp(value, 0, 255)); }

/// Widens a `bits`-bit value to 8 bits by repeating it, as texture hardware does.
constexpr int widen_to_byte(int value, int bits) {
  int result = 0;
  for (int shift = 8 - bits; shift > -bits; shift -= bits)
    result |= shift >= 0 ? value << shift : value >> -shift;
  return result;
}

/// Moves bit i of a 16-bit value to bit 2i: half of a Morton code.
constexpr std::uint32_t spread_bits(std::uint32_t value) {
  value = (value | value << 8) & 0x00FF00FF;
  value = (value | value << 4) & 0x0F0F0F0F;
  value = (value | value << 2) & 0x33333333;
  return (value | value << 1) & 0x55555555;
}

/// How many blocks cover `size`.
constexpr Extent block_grid(Extent size, Extent block = {4, 4}) {
  return {ceil_div(size.width, block.width), ceil_div(size.height, block.height)};
}

constexpr Extent level_extent(Extent size, int level) {
  return {std::max(1, size.width >> level), std::max(1, size.height >> level)};
}

/// The number of levels down to 1x1.
constexpr int full_level_count(Extent size) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(size.width, size.height))));
}

constexpr double bits_per_texel(std::size_t bytes, Extent size) {
  return 8.0 * static_cast<double>(bytes) / static_cast<double>(size.area());
}

/// Throws unless both sides lie between 1 and `max_side`. Takes wide values, as headers hold them.
Extent checked_extent(std::int64_t width, std::int64_t height);

}  // namespace wavetex
