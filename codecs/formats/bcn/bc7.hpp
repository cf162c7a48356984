#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "codecs/core/blocks.hpp"
#include "codecs/core/format.hpp"
#include "codecs/core/partitions.hpp"

namespace wavetex::bcn {

/// A row of the specification's table of BC7 modes. All but `subsets` count bits.
struct Bc7Mode {
  int subsets;
  int partition_bits;
  int rotation_bits;
  int selector_bits;
  int colour_bits;
  int alpha_bits;
  /// The low bits that each subset has: one for each endpoint, one shared, or none.
  int parity_bits;
  int index_bits;
  int second_index_bits;
};

inline constexpr std::array<Bc7Mode, 8> bc7_modes{{{3, 4, 0, 0, 4, 0, 2, 3, 0},
                                                   {2, 6, 0, 0, 6, 0, 1, 3, 0},
                                                   {3, 6, 0, 0, 5, 0, 0, 2, 0},
                                                   {2, 6, 0, 0, 7, 0, 2, 2, 0},
                                                   {1, 0, 2, 1, 5, 6, 0, 2, 3},
                                                   {1, 0, 2, 0, 7, 8, 0, 2, 2},
                                                   {1, 0, 0, 0, 7, 7, 2, 4, 0},
                                                   {2, 6, 0, 0, 5, 5, 2, 2, 0}}};

/// For each two-subset partition: bit i is set if texel i is in the second subset.
[[nodiscard]] std::span<const std::int32_t> bc7_partition_masks();
[[nodiscard]] const PartitionTable& bc7_partitions();
/// The texel of the second subset whose index has no top bit, for each two-subset partition.
[[nodiscard]] std::span<const std::uint8_t> bc7_anchors();

/// A block of one or two subsets, before its indices are turned to suit the anchors.
struct Bc7Block {
  std::uint8_t mode;
  std::uint8_t partition;
  std::uint8_t rotation;
  /// Whether colour takes the second, wider indices.
  std::uint8_t selector;
  /// By subset, end and channel, with the parity bit where the mode has one.
  std::array<std::array<std::array<std::uint8_t, 4>, 2>, 2> endpoints;
  /// Sixteen of 4 bits, for colour and then for a separate alpha, in words.
  std::array<std::uint32_t, 4> indices;
};

void pack_bc7(const Bc7Block& block, std::uint8_t* out);
/// Exact, in mode 5.
void pack_solid_bc7(const Rgba& colour, std::uint8_t* out);

/// Above this squared error, the real-time encoders try a second mode on a block.
inline constexpr float bc7_hard_error = 600;

void encode_bc7_run(const BlockRun& run, Quality quality, std::uint8_t* out);
[[nodiscard]] BlockTexels decode_bc7_block(const std::uint8_t* block);

}  // namespace wavetex::bcn
