#pragma once

#include <array>

#include "codecs/core/bytes.hpp"
#include "codecs/core/format.hpp"

// The stored form of one level of an adaptive texture. docs/formats/adaptive.md specifies it.

namespace wavetex::adaptive {

inline constexpr int max_grids = 5;
inline constexpr int max_channels = 4;
/// A coefficient is decoded from its own bits and this many before them.
inline constexpr int history_bits = 4;
inline constexpr int max_width = 12;
/// The bits of all channels at one point. With the history they fit one 32-bit read.
inline constexpr int max_point_bits = 32 - history_bits;
inline constexpr std::uint32_t window_multiplier = 102547;

/// Four times the width in bits, plus one of four scales. 0 stores nothing.
using QuantiserCode = std::uint8_t;
inline constexpr int code_count = 4 * (max_width + 1);
[[nodiscard]] constexpr int width_of(QuantiserCode code) { return code / 4; }
[[nodiscard]] constexpr float scale_of(QuantiserCode code) {
  return code < 4 ? 0 : static_cast<float>((4 + code % 4) << width_of(code)) / 4;
}

/// Spreads a position from -1 to 1 so that small values lie closer together.
[[nodiscard]] constexpr float expand(float u) {
  const float u2 = u * u;
  return u + u * (u2 * u2) * 1.5F;
}

/// The value, before scaling, of a window of `width + history_bits` bits. Higher bits do not count.
[[nodiscard]] constexpr float window_value(std::uint32_t window, int width) {
  return expand(
      static_cast<float>(static_cast<std::int32_t>(window * window_multiplier << (max_point_bits - width))) *
      0x1p-31F);
}

/// The norm of a hat on the grid whose points are 2^grid texels apart.
[[nodiscard]] constexpr float hat_norm(int grid) {
  return static_cast<float>((2 << 2 * grid) + 1) / static_cast<float>(3 << grid);
}

/// A quantiser for each channel.
using BlockClass = std::array<QuantiserCode, max_channels>;
[[nodiscard]] constexpr int point_bits(const BlockClass& codes) {
  return width_of(codes[0]) + width_of(codes[1]) + width_of(codes[2]) + width_of(codes[3]);
}

/// A block's entry in its cell: its bits per point times 8, plus which class of that size it has.
using Tag = std::uint8_t;

/// 2x2 blocks of each of a grid's three subbands.
struct Cell {
  /// In 32-bit words from the start of the stream.
  std::uint32_t offset = 0;
  std::array<std::array<Tag, 4>, 3> tags{};
};
static_assert(sizeof(Cell) == 16);

/// The details that double the resolution of the next coarser grid.
struct DetailGrid {
  /// Of each subband, in points.
  Extent size;
  /// 0 to 4, for blocks of 4x4, 8x4, 8x8, 16x8 and 16x16 points.
  int shape = 2;
  /// Its quantisers are 2 to this power coarser than their codes say.
  int coarsening = 0;
  Grid<Cell> cells;

  [[nodiscard]] Extent block() const { return {4 << (shape + 1) / 2, 4 << shape / 2}; }
  [[nodiscard]] Extent cell_grid() const;
};

struct Header {
  /// Red, green and blue from the three colour channels and 1.
  std::array<std::array<float, 4>, 3> colour{};
  float alpha_scale = 0;
  float alpha_offset = 255;
  std::array<float, max_channels> base_steps{};
  std::array<std::uint8_t, max_channels> base_widths{};

  [[nodiscard]] int base_bits() const {
    return base_widths[0] + base_widths[1] + base_widths[2] + base_widths[3];
  }
};
static_assert(sizeof(Header) == 76);

struct Layout {
  Extent size;
  /// The image with its margins.
  Extent period;
  Header header;
  /// A tag shifted right by this is its class's index.
  int tag_shift = 0;
  std::vector<BlockClass> classes;
  /// The finest first.
  std::vector<DetailGrid> grids;
  /// Both are whole 32-bit words.
  ByteSpan base;
  ByteSpan stream;

  Layout(Extent image_size, Wrap wrap, int grid_count);

  [[nodiscard]] Extent base_size() const;
  [[nodiscard]] std::size_t base_bytes() const;
  /// All but the base and the stream.
  [[nodiscard]] std::size_t index_bytes() const;
};

/// Reads and checks a level, so that no decoder can be led outside it. The spans point into `texture`.
[[nodiscard]] Layout read_layout(const Texture& texture, int level);
[[nodiscard]] Bytes write_layout(const Layout& layout);

}  // namespace wavetex::adaptive
