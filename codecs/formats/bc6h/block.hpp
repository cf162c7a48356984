#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "codecs/image/hdr.hpp"

// The bits of a BC6H block, as the Khronos Data Format Specification lays them out.

namespace wavetex::bc6h {

inline constexpr int block_bytes = 16;
/// They are the first of BC7's, with the same anchors.
inline constexpr int partition_count = 32;
inline constexpr int partition_position = 77;
inline constexpr int partition_bits = 5;

/// A row of the specification's table of modes.
struct Mode {
  /// What the block's lowest bits hold.
  int number;
  int subsets;
  int endpoint_bits;
  /// For each channel, the bits of every endpoint but the first. If they are fewer than `endpoint_bits`, they
  /// hold a signed difference from the first.
  std::array<int, 3> delta_bits;

  [[nodiscard]] constexpr bool has_deltas() const { return delta_bits[0] < endpoint_bits; }
  [[nodiscard]] constexpr int number_bits() const { return number < 2 ? 2 : 5; }
};

/// Everywhere else, a mode is its place in this table. Those of one subset come last.
inline constexpr std::array<Mode, 14> modes{{{0, 2, 10, {5, 5, 5}},
                                             {1, 2, 7, {6, 6, 6}},
                                             {2, 2, 11, {5, 4, 4}},
                                             {6, 2, 11, {4, 5, 4}},
                                             {10, 2, 11, {4, 4, 5}},
                                             {14, 2, 9, {5, 5, 5}},
                                             {18, 2, 8, {6, 5, 5}},
                                             {22, 2, 8, {5, 6, 5}},
                                             {26, 2, 8, {5, 5, 6}},
                                             {30, 2, 6, {6, 6, 6}},
                                             {3, 1, 10, {10, 10, 10}},
                                             {7, 1, 11, {9, 9, 9}},
                                             {11, 1, 12, {8, 8, 8}},
                                             {15, 1, 16, {4, 4, 4}}}};
inline constexpr int first_mode_of_one_subset = 10;
inline constexpr int reserved_mode = static_cast<int>(modes.size());

/// A run of a block's bits that belong to one channel of one endpoint.
struct Field {
  std::uint8_t position;
  std::uint8_t count;
  /// Endpoints 0 and 1 are the first subset's.
  std::uint8_t endpoint;
  std::uint8_t channel;
  /// Where the run's lowest bit goes in the endpoint.
  std::uint8_t shift;
};

[[nodiscard]] std::span<const Field> fields_of(int mode);
/// `reserved_mode` for the four numbers that name none.
[[nodiscard]] int mode_of(const std::uint8_t* block);

/// Alpha is 1. A block of a reserved mode is black.
[[nodiscard]] std::array<HdrTexel, 16> decode_block(const std::uint8_t* block, bool is_signed);

}  // namespace wavetex::bc6h
