#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/formats/gst/stream.hpp"

/// `gst:exact=on`: the lossless stages of the GST paper (its sections 3.2, 3.3 and 4), on BC1 blocks from any
/// encoder. docs/formats/gst-exact.md specifies the stream. unpack_plan.cpp hands these constants to the
/// shader.
namespace wavetex::gst::exact {

inline constexpr int block_bytes = 8;
/// A lane decodes one patch of blocks, and the lanes of a group share one interleaved rANS stream.
inline constexpr int patch_side = 8;
inline constexpr int patch_blocks = patch_side * patch_side;
inline constexpr int group_lanes = 32;

/// The planes are Y, Co and Cg of the darker endpoints, and then of the brighter.
inline constexpr int endpoint_planes = 6;
/// Taken from Y, to centre it on zero.
inline constexpr int luma_centre = 16;
/// The plane whose coefficient at the same place helps to predict each one's size, the most that it counts
/// for, and how far that is then shifted right.
inline constexpr std::array<int, endpoint_planes> guide_planes{0, 0, 1, 0, 3, 4};
inline constexpr std::array<int, endpoint_planes> guide_limits{0, 4, 4, 8, 4, 4};
inline constexpr std::array<int, endpoint_planes> guide_shifts{0, 1, 0, 0, 1, 0};
/// The activity of a coefficient that has no neighbour to go by.
inline constexpr int unknown_activity = 4;

/// A coefficient is folded to 0, -1, 1, -2... = 0, 1, 2, 3... Below this it is its own symbol. Each further
/// symbol starts a range, within which extra bits tell the value.
inline constexpr int direct_values = 11;
inline constexpr std::array<int, alphabet> extra_bits{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3, 4, 6, 11};
inline constexpr std::array<int, alphabet> first_values = [] {
  std::array<int, alphabet> firsts{};
  for (int symbol = 1; symbol < alphabet; ++symbol)
    firsts[symbol] = firsts[symbol - 1] + (1 << extra_bits[symbol - 1]);
  return firsts;
}();

/// A block's kind is where its selectors come from, plus `source_count` if it has three colours.
enum Source { coded_selectors, previous_block, block_above, source_count };
inline constexpr int kind_count = 2 * source_count;

// The frequency tables: the first number of each kind.
inline constexpr int coefficient_tables = 0;
/// For a patch's first coefficient: of Y, and of Co and Cg.
inline constexpr int low_pass_tables = coefficient_tables + endpoint_planes * activity_contexts;
inline constexpr int kind_tables = low_pass_tables + 2;
inline constexpr int exact_table_count = kind_tables + kind_count;

/// A selector's context is three neighbours', and whether the endpoints are at least `wide_range` apart in
/// luma. In a block of three colours it is two neighbours'.
inline constexpr int wide_range = 16;
inline constexpr int three_colour_contexts = 2 * 4 * 4 * 4;
inline constexpr int selector_contexts = three_colour_contexts + 4 * 4;
/// The first slots of selectors 1, 2 and 3, with `probability_bits` for each.
using SelectorTable = std::uint32_t;

struct Stream {
  /// In blocks.
  Extent grid;
  /// If so, the blocks follow as they are, from `words_at` on, and there is nothing else.
  bool is_stored = false;
  std::array<Frequencies, exact_table_count> tables{};
  std::array<SelectorTable, selector_contexts> selector_tables{};
  /// In 16-bit words from `words_at`: where each group's stream starts, and the end.
  std::vector<std::uint32_t> group_starts{};
  /// Places in the level's bytes.
  std::size_t tables_at = 0;
  std::size_t selector_tables_at = 0;
  std::size_t starts_at = 0;
  std::size_t words_at = 0;
  ByteSpan bytes{};

  [[nodiscard]] Extent patches() const { return block_grid(grid, {patch_side, patch_side}); }
  [[nodiscard]] int patch_count() const { return static_cast<int>(patches().area()); }
  [[nodiscard]] int group_count() const { return ceil_div(patch_count(), group_lanes); }
  [[nodiscard]] int lanes_of(int group) const {
    return std::min(group_lanes, patch_count() - group * group_lanes);
  }
};

/// Checks every table and length. The words need no check: any words decode.
[[nodiscard]] Stream read_stream(const Texture& texture, int level);
/// Takes the tables from `stream`. Stores `blocks` as they are if that is no longer.
[[nodiscard]] Bytes write_stream(const Stream& stream, std::span<const std::vector<std::uint16_t>> groups,
                                 ByteSpan blocks);

[[nodiscard]] Bytes encode_blocks(ByteSpan blocks, Extent grid, const Job& job);
/// In SIMD.
[[nodiscard]] Bytes decode_blocks(const Stream& stream);
[[nodiscard]] UnpackPlan plan_unpack(std::span<const Texture> textures);

}  // namespace wavetex::gst::exact
