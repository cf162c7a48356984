#include "codecs/formats/etc/colour_block.hpp"

#include <array>
#include <cstdint>

#include "codecs/core/maths.hpp"
#include "codecs/formats/etc/word.hpp"

namespace wavetex::etc {
namespace {

using Colour = std::array<int, 3>;
/// The colours that a texel's two index bits choose from.
using Palette = std::array<Rgba, 4>;

constexpr int flip_bit = 32;
/// With punch-through alpha it is the opaque bit.
constexpr int differential_bit = 33;
constexpr int transparent_index = 2;
/// Of the T and H modes.
constexpr std::array<int, 8> distances{3, 6, 11, 16, 23, 32, 41, 64};

/// The highest bit of a channel's byte, in the individual and differential modes.
constexpr int top_of(int channel) { return 63 - 8 * channel; }

/// The second subblock's 5 bits: the first's, plus 3 bits in two's complement.
int differential_sum(const BlockWord& word, int channel) {
  const int top = top_of(channel);
  return word.field(top, top - 4) + word.field(top - 5, top - 7) - 8 * word.bit(top - 5);
}

Mode mode_of(const BlockWord& word, ColourKind kind) {
  if (kind == ColourKind::opaque && word.bit(differential_bit) == 0) return Mode::individual;
  for (int channel = 0; channel < 3; ++channel) {
    if (const int sum = differential_sum(word, channel); sum < 0 || sum > 31)
      return std::array{Mode::t, Mode::h, Mode::planar}[channel];
  }
  return Mode::differential;
}

Colour widened(Colour colour, Colour bits) {
  for (int channel = 0; channel < 3; ++channel)
    colour[channel] = widen_to_byte(colour[channel], bits[channel]);
  return colour;
}

Rgba shifted(const Colour& colour, int step) {
  return {to_byte(colour[0] + step), to_byte(colour[1] + step), to_byte(colour[2] + step), 255};
}

Palette subblock_palette(const BlockWord& word, Mode mode, int subblock, bool has_holes) {
  Colour base{};
  for (int channel = 0; channel < 3; ++channel) {
    const int top = top_of(channel);
    base[channel] =
        mode == Mode::individual
            ? widen_to_byte(word.field(top - 4 * subblock, top - 4 * subblock - 3), 4)
            : widen_to_byte(subblock == 0 ? word.field(top, top - 4) : differential_sum(word, channel), 5);
  }
  const auto [small, large] = intensity_steps[subblock == 0 ? word.field(39, 37) : word.field(36, 34)];
  // The hole takes the place of one small step, so the other becomes the base colour itself.
  return {shifted(base, has_holes ? 0 : small), shifted(base, large), shifted(base, -small),
          shifted(base, -large)};
}

Palette t_palette(const BlockWord& word) {
  const Colour lone = widened(
      {word.field(60, 59) << 2 | word.field(57, 56), word.field(55, 52), word.field(51, 48)}, {4, 4, 4});
  const Colour spread = widened({word.field(47, 44), word.field(43, 40), word.field(39, 36)}, {4, 4, 4});
  const int distance = distances[word.field(35, 34) << 1 | word.bit(32)];
  return {shifted(lone, 0), shifted(spread, distance), shifted(spread, 0), shifted(spread, -distance)};
}

Palette h_palette(const BlockWord& word) {
  const Colour first = widened(
      {word.field(62, 59), word.field(58, 56) << 1 | word.bit(52), word.bit(51) << 3 | word.field(49, 47)},
      {4, 4, 4});
  const Colour second = widened({word.field(46, 43), word.field(42, 39), word.field(38, 35)}, {4, 4, 4});
  // The order of the two colours is the distance's lowest bit.
  const int distance = distances[word.bit(34) << 2 | word.bit(32) << 1 | (first >= second ? 1 : 0)];
  return {shifted(first, distance), shifted(first, -distance), shifted(second, distance),
          shifted(second, -distance)};
}

/// The plane through the colours at (0, 0), (4, 0) and (0, 4).
BlockTexels planar_texels(const BlockWord& word) {
  constexpr Colour bits{6, 7, 6};
  const Colour origin = widened({word.field(62, 57), word.bit(56) << 6 | word.field(54, 49),
                                 word.bit(48) << 5 | word.field(44, 43) << 3 | word.field(41, 39)},
                                bits);
  const Colour right =
      widened({word.field(38, 34) << 1 | word.bit(32), word.field(31, 25), word.field(24, 19)}, bits);
  const Colour below = widened({word.field(18, 13), word.field(12, 6), word.field(5, 0)}, bits);
  BlockTexels texels;
  for (int texel = 0; texel < 16; ++texel) {
    Colour colour{};
    for (int c = 0; c < 3; ++c)
      colour[c] =
          (texel % 4 * (right[c] - origin[c]) + texel / 4 * (below[c] - origin[c]) + 4 * origin[c] + 2) >> 2;
    texels[texel] = shifted(colour, 0);
  }
  return texels;
}

}  // namespace

Mode mode_of(const std::uint8_t* block, ColourKind kind) { return mode_of(BlockWord(block), kind); }

BlockTexels decode_colour_block(const std::uint8_t* block, ColourKind kind) {
  const BlockWord word(block);
  const Mode mode = mode_of(word, kind);
  if (mode == Mode::planar) return planar_texels(word);
  const bool has_holes = kind == ColourKind::punch_through && word.bit(differential_bit) == 0;
  std::array<Palette, 2> palettes;
  for (int subblock = 0; subblock < 2; ++subblock) {
    palettes[subblock] = mode == Mode::t   ? t_palette(word)
                         : mode == Mode::h ? h_palette(word)
                                           : subblock_palette(word, mode, subblock, has_holes);
    if (has_holes) palettes[subblock][transparent_index] = {0, 0, 0, 0};
  }
  BlockTexels texels;
  for (int texel = 0; texel < 16; ++texel) {
    const int subblock = (word.bit(flip_bit) == 1 ? texel / 4 : texel % 4) / 2;
    const int place = column_order(texel);
    texels[texel] = palettes[subblock][word.bit(16 + place) << 1 | word.bit(place)];
  }
  return texels;
}

}  // namespace wavetex::etc
