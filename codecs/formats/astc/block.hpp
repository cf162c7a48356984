#pragma once

#include <array>
#include <cstdint>

#include "codecs/core/inspection.hpp"
#include "codecs/formats/astc/tables.hpp"
#include "wavetex/texture.hpp"

// The bits of a 4x4 block with a full grid of weights.

namespace wavetex::astc {

/// The specification's colour endpoint modes. One more than a direct colour mode is its base-and-offset form.
enum EndpointMode { luminance = 0, rgb_direct = 8, rgba_direct = 12 };

/// The range of the endpoints: the widest that fits in the bits that the weights leave.
[[nodiscard]] constexpr int endpoint_range(int weight_range, int channels, int partition_count,
                                           bool dual_plane) {
  const int room = (partition_count == 1 ? 111 : 99) -
                   ranges[weight_range].sequence_bits(dual_plane ? 32 : 16) - (dual_plane ? 2 : 0);
  int range = static_cast<int>(ranges.size()) - 1;
  while (range > 0 && ranges[range].sequence_bits(2 * channels * partition_count) > room) --range;
  return range;
}

template <std::size_t MostPartitions>
struct BlockFields {
  std::uint8_t weight_range;
  std::uint8_t endpoint_range;
  std::uint8_t endpoint_mode;
  std::uint8_t partition_count;
  std::uint16_t seed;
  /// One more than the channel that has weights of its own, or 0.
  std::uint16_t second_plane;
  /// For each partition, 8-bit values that the range holds.
  std::array<std::array<std::uint8_t, 8>, MostPartitions> endpoints;
  /// For each plane, from 0 at the first endpoint.
  std::array<std::array<std::uint8_t, 16>, 2> steps;
};

/// What the encoder makes.
using BlockDescription = BlockFields<2>;

/// For two or three partitions at most.
template <std::size_t MostPartitions>
void pack_block(const BlockFields<MostPartitions>& block, std::uint8_t* out);
/// A block of one colour.
void pack_void_extent(const Rgba& colour, std::uint8_t* out);

/// The kinds of block, for any block size.
[[nodiscard]] Inspection inspect_block_kinds(const Texture& texture);

}  // namespace wavetex::astc
