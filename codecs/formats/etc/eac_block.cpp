#include "codecs/formats/etc/eac_block.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "codecs/core/maths.hpp"
#include "codecs/formats/etc/word.hpp"

namespace wavetex::etc {
namespace {

/// The upper half of each row of the specification's table. The lower half is -1 minus these.
constexpr std::array<std::array<int, 4>, eac_table_count> upward_modifiers{{{2, 5, 8, 14},
                                                                            {2, 6, 9, 12},
                                                                            {1, 4, 7, 12},
                                                                            {1, 3, 5, 12},
                                                                            {2, 5, 7, 11},
                                                                            {2, 6, 8, 10},
                                                                            {3, 6, 7, 10},
                                                                            {2, 4, 7, 10},
                                                                            {1, 5, 7, 9},
                                                                            {1, 4, 7, 9},
                                                                            {1, 3, 7, 9},
                                                                            {1, 4, 6, 9},
                                                                            {2, 3, 6, 9},
                                                                            {0, 1, 2, 9},
                                                                            {3, 5, 7, 8},
                                                                            {2, 4, 6, 8}}};

constexpr int unsigned_one = 2047;
constexpr int signed_one = 1023;

EacPalette palette_of(const BlockWord& word) {
  return {word.field(63, 56), word.field(55, 52), word.field(51, 48)};
}

/// The lowest of a texel's three bits.
constexpr int index_at(int texel) { return 45 - 3 * column_order(texel); }

int index_of(const BlockWord& word, int texel) { return word.field(index_at(texel) + 2, index_at(texel)); }

int unsigned_value(int base, int step) {
  const int value = std::clamp(8 * base + 4 + step, 0, unsigned_one);
  return value << 5 | value >> 6;
}

int signed_value(int base, int step) {
  // Both -128 and -127 mean -1.
  const int signed_base = std::max(base > 127 ? base - 256 : base, -127);
  const int from_lowest = std::clamp(8 * signed_base + step, -signed_one, signed_one) + signed_one;
  return (from_lowest * UINT16_MAX + signed_one) / (2 * signed_one);
}

}  // namespace

int EacPalette::modifier(int index) const {
  const int upward = upward_modifiers[table][index % 4];
  return index < 4 ? -1 - upward : upward;
}

std::uint8_t EacPalette::alpha(int index) const { return to_byte(base + multiplier * modifier(index)); }

std::array<std::uint8_t, 16> decode_alpha_block(const std::uint8_t* block) {
  const BlockWord word(block);
  const EacPalette palette = palette_of(word);
  std::array<std::uint8_t, 16> values{};
  for (int texel = 0; texel < 16; ++texel) values[texel] = palette.alpha(index_of(word, texel));
  return values;
}

std::array<std::uint16_t, 16> decode_11_bit_block(const std::uint8_t* block, bool is_signed) {
  const BlockWord word(block);
  const EacPalette palette = palette_of(word);
  // A multiplier of 0 stands for 1/8, which gives steps of the last of the 11 bits.
  const int scale = std::max(8 * palette.multiplier, 1);
  std::array<std::uint16_t, 16> values{};
  for (int texel = 0; texel < 16; ++texel) {
    const int step = scale * palette.modifier(index_of(word, texel));
    values[texel] = static_cast<std::uint16_t>(is_signed ? signed_value(palette.base, step)
                                                         : unsigned_value(palette.base, step));
  }
  return values;
}

void pack_eac_block(const EacPalette& palette, const std::array<std::uint8_t, 16>& indices,
                    std::uint8_t* block) {
  BlockWord word;
  word.set(56, palette.base);
  word.set(52, palette.multiplier);
  word.set(48, palette.table);
  for (int texel = 0; texel < 16; ++texel) word.set(index_at(texel), indices[texel]);
  word.store(block);
}

}  // namespace wavetex::etc
