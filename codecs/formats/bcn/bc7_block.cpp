// The bits of a BC7 block, read and written. The tables are the Khronos Data Format Specification's.

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/bits.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/bcn/bc7.hpp"

namespace wavetex::bcn {
namespace {

/// Each texel's subset, in row order, for the 64 partitions into two subsets and then into three.
constexpr std::array<std::string_view, 128> subset_rows{
    "0011001100110011", "0001000100010001", "0111011101110111", "0001001100110111", "0000000100010011",
    "0011011101111111", "0001001101111111", "0000000100110111", "0000000000010011", "0011011111111111",
    "0000000101111111", "0000000000010111", "0001011111111111", "0000000011111111", "0000111111111111",
    "0000000000001111", "0000100011101111", "0111000100000000", "0000000010001110", "0111001100010000",
    "0011000100000000", "0000100011001110", "0000000010001100", "0111001100110001", "0011000100010000",
    "0000100010001100", "0110011001100110", "0011011001101100", "0001011111101000", "0000111111110000",
    "0111000110001110", "0011100110011100", "0101010101010101", "0000111100001111", "0101101001011010",
    "0011001111001100", "0011110000111100", "0101010110101010", "0110100101101001", "0101101010100101",
    "0111001111001110", "0001001111001000", "0011001001001100", "0011101111011100", "0110100110010110",
    "0011110011000011", "0110011010011001", "0000011001100000", "0100111001000000", "0010011100100000",
    "0000001001110010", "0000010011100100", "0110110010010011", "0011011011001001", "0110001110011100",
    "0011100111000110", "0110110011001001", "0110001100111001", "0111111010000001", "0001100011100111",
    "0000111100110011", "0011001111110000", "0010001011101110", "0100010001110111", "0011001102212222",
    "0001001122112221", "0000200122112211", "0222002200110111", "0000000011221122", "0011001100220022",
    "0022002211111111", "0011001122112211", "0000000011112222", "0000111111112222", "0000111122222222",
    "0012001200120012", "0112011201120112", "0122012201220122", "0011011211221222", "0011200122002220",
    "0001001101121122", "0111001120012200", "0000112211221122", "0022002200221111", "0111011102220222",
    "0001000122212221", "0000001101220122", "0000110022102210", "0122012200110000", "0012001211222222",
    "0110122112210110", "0000011012211221", "0022110211020022", "0110011020022222", "0011012201220011",
    "0000200022112221", "0000000211221222", "0222002200120011", "0011001200220222", "0120012001200120",
    "0000111122220000", "0120120120120120", "0120201212010120", "0011220011220011", "0011112222000011",
    "0101010122222222", "0000000021212121", "0022112200221122", "0022001100220011", "0220122102201221",
    "0101222222220101", "0000212121212121", "0101010101012222", "0222011102220111", "0002111200021112",
    "0000211221122112", "0222011101110222", "0002111211120002", "0110011001102222", "0000000021122112",
    "0110011022222222", "0022001100110022", "0022112211220022", "0000000000002112", "0002000100020001",
    "0222122202221222", "0101222222222222", "0111201122012220"};

using Anchors = std::array<std::uint8_t, 64>;
constexpr Anchors second_of_two{15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
                                15, 2,  8,  2,  2,  8,  8,  15, 2,  8,  2,  2,  8,  8,  2,  2,
                                15, 15, 6,  8,  2,  8,  15, 15, 2,  8,  2,  2,  2,  15, 15, 6,
                                6,  2,  6,  8,  15, 15, 2,  2,  15, 15, 15, 15, 15, 2,  2,  15};
constexpr Anchors second_of_three{3, 3,  15, 15, 8, 3,  15, 15, 8,  8,  6,  6,  6,  5,  3,  3,
                                  3, 3,  8,  15, 3, 3,  6,  10, 5,  8,  8,  6,  8,  5,  15, 15,
                                  8, 15, 3,  5,  6, 10, 8,  15, 15, 3,  15, 5,  15, 15, 15, 15,
                                  3, 15, 5,  5,  5, 8,  5,  10, 5,  10, 8,  13, 15, 12, 3,  3};
constexpr Anchors third_of_three{15, 8, 8,  3,  15, 15, 3,  8,  15, 15, 15, 15, 15, 15, 15, 8,
                                 15, 8, 15, 3,  15, 8,  15, 8,  3,  15, 6,  10, 15, 15, 10, 8,
                                 15, 3, 15, 10, 10, 8,  9,  10, 6,  15, 8,  15, 3,  6,  6,  8,
                                 15, 3, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 3,  15, 15, 8};

int subset_of(const Bc7Mode& mode, int partition, int texel) {
  return mode.subsets == 1 ? 0 : subset_rows[64 * (mode.subsets - 2) + partition][texel] - '0';
}

int anchor_of(const Bc7Mode& mode, int partition, int subset) {
  return subset == 0 ? 0
                     : (mode.subsets == 2 ? second_of_two
                        : subset == 1     ? second_of_three
                                          : third_of_three)[partition];
}

constexpr int interpolate(int a, int b, int index, int bits) {
  const int last = (1 << bits) - 1;
  const int weight = (64 * index + last / 2) / last;
  return (a * (64 - weight) + b * weight + 32) >> 6;
}

using Endpoints = std::array<std::array<int, 4>, 6>;

Endpoints read_endpoints(BitReader& in, const Bc7Mode& mode) {
  Endpoints ends{};
  const int count = 2 * mode.subsets;
  for (int c = 0; c < 4; ++c) {
    for (int end = 0; end < count; ++end) ends[end][c] = in.read(c < 3 ? mode.colour_bits : mode.alpha_bits);
  }
  const int extra = mode.parity_bits > 0 ? 1 : 0;
  for (int end = 0, parity = 0; end < count; ++end) {
    if (end % 2 < mode.parity_bits) parity = in.read(1);
    for (int c = 0; c < 4; ++c) {
      const int bits = c < 3 ? mode.colour_bits : mode.alpha_bits;
      ends[end][c] = bits == 0 ? 255 : widen_to_byte(ends[end][c] << extra | parity, bits + extra);
    }
  }
  return ends;
}

/// Writes sixteen indices that lie 4 bits apart, less the top bits of the anchors.
void write_indices(BitWriter& out, std::uint64_t indices, int bits, int second_anchor) {
  if (bits == 4) {
    out.write(static_cast<std::uint32_t>((indices & 7) | (indices & 0xFFFFFFF0) >> 1), 31);
    return out.write(static_cast<std::uint32_t>(indices >> 32), 32);
  }
  for (int i = 0; i < 16; ++i)
    out.write(indices >> 4 * i & 15, i == 0 || i == second_anchor ? bits - 1 : bits);
}

}  // namespace

std::span<const std::int32_t> bc7_partition_masks() {
  static constexpr auto all = [] {
    std::array<std::int32_t, 64> masks{};
    for (int i = 0; i < 64 * 16; ++i) masks[i / 16] |= (subset_rows[i / 16][i % 16] - '0') << i % 16;
    return masks;
  }();
  return all;
}

const PartitionTable& bc7_partitions() {
  static const PartitionTable table({bc7_partition_masks().begin(), bc7_partition_masks().end()});
  return table;
}

std::span<const std::uint8_t> bc7_anchors() { return second_of_two; }

void pack_bc7(const Bc7Block& block, std::uint8_t* out) {
  constexpr std::uint64_t every_texel = 0x1111111111111111;
  const Bc7Mode& mode = bc7_modes[block.mode];
  auto ends = block.endpoints;
  auto indices = std::bit_cast<std::array<std::uint64_t, 2>>(block.indices);
  std::array<int, 2> bits{mode.index_bits, mode.second_index_bits};
  if (block.selector != 0) std::swap(bits[0], bits[1]);

  // An anchor's index must lie in the lower half, so the line is turned round where it does not.
  std::uint64_t second_subset = 0;
  for (int i = 0; i < 16 && mode.subsets == 2; ++i)
    second_subset |= static_cast<std::uint64_t>(subset_of(mode, block.partition, i)) << 4 * i;
  const auto turn = [&](int subset, int set, int first_channel, int end_channel) {
    if ((indices[set] >> (4 * anchor_of(mode, block.partition, subset) + bits[set] - 1) & 1) == 0) return;
    indices[set] ^= (subset == 1 ? second_subset : every_texel ^ second_subset) * ((1U << bits[set]) - 1);
    for (int c = first_channel; c < end_channel; ++c) std::swap(ends[subset][0][c], ends[subset][1][c]);
  };
  for (int subset = 0; subset < mode.subsets; ++subset) turn(subset, 0, 0, bits[1] > 0 ? 3 : 4);
  if (bits[1] > 0) turn(0, 1, 3, 4);

  BitWriter writer(out);
  writer.write(1U << block.mode, block.mode + 1);
  writer.write(block.partition | block.rotation | block.selector << 2,
               mode.partition_bits + mode.rotation_bits + mode.selector_bits);
  const int extra = mode.parity_bits > 0 ? 1 : 0;
  for (int c = 0; c < (mode.alpha_bits > 0 ? 4 : 3); ++c) {
    const int width = c < 3 ? mode.colour_bits : mode.alpha_bits;
    for (int subset = 0; subset < mode.subsets; ++subset)
      writer.write(ends[subset][0][c] >> extra | ends[subset][1][c] >> extra << width, 2 * width);
  }
  for (int subset = 0; subset < mode.subsets; ++subset) {
    for (int end = 0; end < mode.parity_bits; ++end) writer.write(ends[subset][end][0] & 1, 1);
  }
  write_indices(writer, indices[block.selector], mode.index_bits,
                anchor_of(mode, block.partition, mode.subsets - 1));
  if (mode.second_index_bits > 0)
    write_indices(writer, indices[1 - block.selector], mode.second_index_bits, 0);
}

void pack_solid_bc7(const Rgba& colour, std::uint8_t* out) {
  Bc7Block block{.mode = 5, .indices = {0x11111111, 0x11111111, 0, 0}};
  for (int c = 0; c < 3; ++c) {
    // Seven bits reach every second value, and a third of the way to a neighbour reaches the rest.
    const int a = colour[c] >> 1;
    block.endpoints[0][0][c] = to_byte(a);
    block.endpoints[0][1][c] = to_byte(a + colour[c] - widen_to_byte(a, 7));
  }
  block.endpoints[0][0][3] = block.endpoints[0][1][3] = colour.a;
  pack_bc7(block, out);
}

BlockTexels decode_bc7_block(const std::uint8_t* block) {
  BlockTexels texels;
  if (block[0] == 0) {
    texels.fill({0, 0, 0, 0});
    return texels;
  }
  const int number = std::countr_zero(block[0]);
  const Bc7Mode& mode = bc7_modes[number];
  BitReader in({block, 16}, number + 1);
  const int partition = in.read(mode.partition_bits);
  const int rotation = in.read(mode.rotation_bits);
  const int selector = in.read(mode.selector_bits);
  const Endpoints ends = read_endpoints(in, mode);

  const std::array<int, 2> bits{mode.index_bits, mode.second_index_bits};
  std::array<std::array<int, 16>, 2> indices{};
  for (int set = 0; set < 2 && bits[set] > 0; ++set) {
    for (int i = 0; i < 16; ++i)
      indices[set][i] =
          in.read(bits[set] - (i == anchor_of(mode, partition, subset_of(mode, partition, i)) ? 1 : 0));
  }
  for (int i = 0; i < 16; ++i) {
    const int first = 2 * subset_of(mode, partition, i);
    for (int c = 0; c < 4; ++c) {
      const int set = c == 3 && bits[1] > 0 ? 1 - selector : selector;
      texels[i][c] = to_byte(interpolate(ends[first][c], ends[first + 1][c], indices[set][i], bits[set]));
    }
    if (rotation > 0) std::swap(texels[i][rotation - 1], texels[i].a);
  }
  return texels;
}

}  // namespace wavetex::bcn
