#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "codecs/core/bytes.hpp"
#include "codecs/core/format.hpp"

// The stored form of one level of a GST texture. docs/formats/gst.md specifies it.

namespace wavetex::gst {

enum class Target { bc1, pvrtc };

// unpack_plan.cpp hands these constants to the shaders.

/// Each tile of blocks, and each run of dictionary entries, is a rANS stream of its own.
inline constexpr int tile_side = 16;
inline constexpr int tile_blocks = tile_side * tile_side;
inline constexpr int entries_per_stream = 256;
/// How many recent entries a block can reuse.
inline constexpr int window_entries = 2048;

/// Y, Co and Cg of a block's mean colour, then of its second endpoint less its first, in quarter levels.
inline constexpr int plane_count = 6;
inline constexpr int white = 4 * 255;
/// Taken from the mean's Y, to centre it on zero.
inline constexpr int luma_offset = 512;
/// The plane whose coefficient at the same place helps to predict each one's size, and the most that it adds.
inline constexpr std::array<int, plane_count> guide_plane{0, 0, 1, 0, 3, 4};
inline constexpr int largest_guide = 4;
/// Magnitudes below this are their own symbol. From it on, there is a symbol for each bit width.
inline constexpr int direct_magnitudes = 8;
inline constexpr int largest_coefficient = 511;
/// That of `largest_coefficient`, and the token of the furthest entry. Decoders clamp both kinds to it.
inline constexpr int largest_symbol = 13;

/// A token above these is 2 plus the bit width of the distance back to the entry.
enum Token { flat_token, new_token, first_reuse_token };
/// The selectors of a block that uses no entry: all 1.
inline constexpr std::uint32_t flat_pattern = 0x55555555;
static_assert(window_entries == 1 << (largest_symbol - first_reuse_token));

/// 2^bits / divisor, rounded: multiplying by it and shifting right by `bits` divides.
[[nodiscard]] constexpr int reciprocal(int divisor, int bits) {
  return ((1 << bits) + divisor / 2) / divisor;
}
/// A BC1 texel lies selector / 3 of the way along its line, so a block's mean lies at the sum of its 16
/// selectors over 48.
inline constexpr int mean_weight_bits = 13;
inline constexpr int mean_weight_per_selector = reciprocal(3 * 16, mean_weight_bits);
/// An n-bit endpoint code is value * (2^n - 1) / white. With n up to 6, the product stays within 32 bits.
inline constexpr int over_white_bits = 20;
inline constexpr int over_white = reciprocal(white, over_white_bits);
static_assert(mean_weight_per_selector == 171 && over_white == 1028, "as the specification gives them");

inline constexpr int probability_bits = 10;
inline constexpr int alphabet = 16;
using Frequencies = std::array<int, alphabet>;
/// Stands for the one frequency of a stored table that is whatever the others leave.
inline constexpr int remainder_code = 255;

// The frequency tables: the first number of each kind.
inline constexpr int activity_contexts = 8;
inline constexpr int mean_luma_tables = 0;
inline constexpr int spread_luma_tables = mean_luma_tables + activity_contexts;
inline constexpr int chroma_tables = spread_luma_tables + activity_contexts;
/// Two, for coefficients that are the first of their subband, and so have no neighbours.
inline constexpr int coarse_tables = chroma_tables + activity_contexts;
/// Five, by the sum of two neighbours' kinds, each from 0 to 2.
inline constexpr int token_tables = coarse_tables + 2;
/// Sixteen, by two neighbouring selectors.
inline constexpr int entry_tables = token_tables + 5;
inline constexpr int table_count = entry_tables + 16;

[[nodiscard]] constexpr int plane_tables(int plane) {
  return plane == 0 ? mean_luma_tables : plane == 3 ? spread_luma_tables : chroma_tables;
}

/// The distance between the samples of the wavelet level that a place in a tile belongs to; 16 for the first
/// place.
[[nodiscard]] constexpr int stride_at(int x, int y) { return (x | y | tile_side) & -(x | y | tile_side); }

/// 64 over the norm of a 5/3 basis function, so that all subbands' rounding errors weigh the same. By the
/// logarithm of the stride: for subbands that are high-pass along one axis or none, and along both.
inline constexpr std::array<int, 5> step_shares{62, 40, 22, 11, 6};
inline constexpr std::array<int, 4> diagonal_step_shares{89, 69, 40, 21};
/// With finer steps, the strongest details would pass `largest_coefficient`. The mean's Y has half the range
/// of the other planes.
inline constexpr int least_mean_luma_step = 4;
inline constexpr int least_step = 8;

/// The quantiser's step at a place in a tile: the plane's own, over the norm of the basis function there.
[[nodiscard]] constexpr int step_at(const std::array<std::uint8_t, plane_count>& plane_steps, int plane,
                                    int x, int y) {
  const int stride = stride_at(x, y);
  const int level = std::countr_zero(static_cast<unsigned>(stride));
  const int share = (x & y & stride) != 0 ? diagonal_step_shares[level] : step_shares[level];
  return std::max((plane_steps[plane] * share + 32) >> 6, plane == 0 ? least_mean_luma_step : least_step);
}

struct Stream {
  Target target = Target::bc1;
  /// In blocks.
  Extent grid;
  int entry_count = 0;
  /// Each plane's quantiser step.
  std::array<std::uint8_t, plane_count> steps{};
  std::array<Frequencies, table_count> tables{};
  /// Where the tables, the rANS streams' lengths and the rANS streams' words start in the level's bytes.
  std::size_t tables_at = 0;
  std::size_t lengths_at = 0;
  std::size_t words_at = 0;
  /// In 16-bit words, for the tiles' rANS streams, the dictionary's, and the end.
  std::vector<std::int32_t> rans_starts;
  ByteSpan bytes;

  [[nodiscard]] Extent tiles() const {
    return {(grid.width + tile_side - 1) / tile_side, (grid.height + tile_side - 1) / tile_side};
  }
  [[nodiscard]] int tile_count() const { return static_cast<int>(tiles().area()); }
  [[nodiscard]] int rans_count() const {
    return tile_count() + (entry_count + entries_per_stream - 1) / entries_per_stream;
  }
  /// The blocks of a tile that lie inside the level.
  [[nodiscard]] Extent tile_extent(int tile) const {
    return {std::min(tile_side, grid.width - tile % tiles().width * tile_side),
            std::min(tile_side, grid.height - tile / tiles().width * tile_side)};
  }
};

[[nodiscard]] Target target_of(const Spec& spec);
[[nodiscard]] Extent grid_of(Target target, Extent size);

/// Checks every count, frequency and length. The rANS streams' words need no check: any words decode.
[[nodiscard]] Stream read_stream(const Texture& texture, int level);
/// Takes the counts, steps and tables from `stream`.
[[nodiscard]] Bytes write_stream(const Stream& stream,
                                 const std::vector<std::vector<std::uint16_t>>& streams);

/// Throws Error{corrupt} unless its frequencies add up.
[[nodiscard]] Frequencies read_table(ByteReader& in);
void write_table(const Frequencies& table, ByteWriter& out);
/// For the CPU's decoders, by table and slot: the symbol, its frequency << 4, and the slot's offset in it
/// << 16. One more table follows, which has only symbol 0.
[[nodiscard]] std::vector<std::int32_t> slot_table(std::span<const Frequencies> tables);

/// Frequencies that can be stored and that sum to 1 << probability_bits, in proportion to `counts`.
[[nodiscard]] Frequencies normalise(const std::array<std::int64_t, alphabet>& counts);

}  // namespace wavetex::gst
