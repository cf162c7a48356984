#include "codecs/formats/astc/block.hpp"

#include <hwy/base.h>

#include <utility>

#include "codecs/core/bits.hpp"
#include "codecs/core/format.hpp"
#include "codecs/formats/astc/astc.hpp"

namespace wavetex::astc {
namespace {

constexpr std::uint64_t void_extent_header = 0xFFFFFFFFFFFFFDFC;

struct Bits {
  std::uint64_t low = 0;
  std::uint64_t high = 0;
  int count = 0;

  /// Up to 64 bits.
  void append(std::uint64_t value, int length) {
    if (count < 64) low |= value << count;
    if (count > 0) high |= count < 64 ? value >> (64 - count) : value << (count - 64);
    count += length;
  }
};

/// Integer sequence encoding: a group's packed top digits are spread between its integers' low bits.
/// `code_at(i)` is the ith integer. The last group is padded with zeros.
template <class CodeAt>
void append_sequence(Bits& out, int count, Range range, const Tables& table, CodeAt code_at) {
  const int n = range.bits;
  const auto code = [&](int i) { return i < count ? code_at(i) : 0; };
  const auto low = [&](int i) -> std::uint64_t { return code(i) & ((1 << n) - 1); };
  const auto digit = [&](int i) { return code(i) >> n; };
  const int end = out.count + range.sequence_bits(count);
  for (int i = 0; range.radix == 1 && i < count; i += 4)
    out.append(low(i) | low(i + 1) << n | low(i + 2) << 2 * n | low(i + 3) << 3 * n, 4 * n);
  for (int i = 0; range.radix == 3 && i < count; i += 5) {
    const std::uint64_t t =
        table.trits[digit(i) + 3 * digit(i + 1) + 9 * digit(i + 2) + 27 * digit(i + 3) + 81 * digit(i + 4)];
    out.append(low(i) | (t & 3) << n | low(i + 1) << (n + 2) | (t & 12) << 2 * n | low(i + 2) << (2 * n + 4) |
                   (t & 16) << 3 * n | low(i + 3) << (3 * n + 5) | (t & 96) << 4 * n |
                   low(i + 4) << (4 * n + 7) | (t & 128) << 5 * n,
               5 * n + 8);
  }
  for (int i = 0; range.radix == 5 && i < count; i += 3) {
    const std::uint64_t q = table.quints[digit(i) + 5 * digit(i + 1) + 25 * digit(i + 2)];
    out.append(low(i) | (q & 7) << n | low(i + 1) << (n + 3) | (q & 24) << 2 * n | low(i + 2) << (2 * n + 5) |
                   (q & 96) << 3 * n,
               3 * n + 7);
  }
  out.count = end;
}

std::uint64_t reversed(std::uint64_t word) {
  word = word >> 32 | word << 32;
  word = (word >> 16 & 0x0000FFFF0000FFFF) | (word & 0x0000FFFF0000FFFF) << 16;
  word = (word >> 8 & 0x00FF00FF00FF00FF) | (word & 0x00FF00FF00FF00FF) << 8;
  word = (word >> 4 & 0x0F0F0F0F0F0F0F0F) | (word & 0x0F0F0F0F0F0F0F0F) << 4;
  word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
  return (word >> 1 & 0x5555555555555555) | (word & 0x5555555555555555) << 1;
}

/// All that decides where a block's fields lie.
struct Shape {
  int weight_range;
  int endpoint_range;
  /// Of one partition.
  int endpoint_values;
  int partitions;
  int planes;

  friend bool operator==(const Shape&, const Shape&) = default;
};

constexpr Shape shape_of(int weight_levels, int channels, int partitions = 1) {
  const int weights = range_with(weight_levels);
  return {weights, endpoint_range(weights, channels, partitions, false), 2 * channels, partitions, 1};
}

/// Those of nearly all real-time blocks. Each gets code of its own, with no loop and every shift a constant.
/// Otherwise packing would take almost half of that encoder's time.
constexpr std::array common_shapes{
    shape_of(rgb_weight_levels[0], 3),  shape_of(rgb_weight_levels[1], 3),
    shape_of(rgb_weight_levels[2], 3),  shape_of(partition_weight_levels, 3, 2),
    shape_of(rgba_weight_levels[0], 4), shape_of(rgba_weight_levels[1], 4),
    shape_of(rgba_weight_levels[2], 4), shape_of(32, 1)};

template <class Fields>
void pack_as(Shape shape, const Fields& block, std::uint8_t* out) {
  const Tables& table = tables();
  const int precision = shape.weight_range % 6 + 2;
  Bits front;
  front.append(precision >> 1 | (precision & 1) << 4 | 2 << 5 | shape.weight_range / 6 << 9 |
                   (shape.planes - 1) << 10 | (shape.partitions - 1) << 11,
               13);
  shape.partitions == 1 ? front.append(block.endpoint_mode, 4)
                        : front.append(block.seed | block.endpoint_mode << 12, 16);

  const std::uint8_t* endpoint_code = &table.endpoint_code[std::size_t{256} * shape.endpoint_range];
  append_sequence(
      front, shape.endpoint_values * shape.partitions, ranges[shape.endpoint_range], table, [&](int i) {
        const int partition = (i >= shape.endpoint_values ? 1 : 0) + (i >= 2 * shape.endpoint_values ? 1 : 0);
        return endpoint_code[block.endpoints[partition][i - partition * shape.endpoint_values]];
      });

  // Weights run down from the block's last bit, and the second plane's channel follows them.
  const std::uint8_t* weight_code = &table.weight_code[std::size_t{32} * shape.weight_range];
  Bits back;
  append_sequence(back, 16 * shape.planes, ranges[shape.weight_range], table, [&](int i) {
    return weight_code[shape.planes == 1 ? block.steps[0][i] : block.steps[i % 2][i / 2]];
  });
  if (shape.planes == 2) back.append((block.second_plane - 1) >> 1 | ((block.second_plane - 1) & 1) << 1, 2);
  store(out, std::array{front.low | reversed(back.high), front.high | reversed(back.low)});
}

template <std::size_t Index, class Fields>
HWY_NOINLINE HWY_FLATTEN void pack_common(const Fields& block, std::uint8_t* out) {
  constexpr Shape shape = common_shapes[Index];
  pack_as(shape, block, out);
}

/// False if the shape is none of them.
template <class Fields, std::size_t... Index>
bool pack_if_common(Shape shape, const Fields& block, std::uint8_t* out,
                    std::index_sequence<Index...> /*all*/) {
  return ((shape == common_shapes[Index] && (pack_common<Index>(block, out), true)) || ...);
}

enum Kind : std::uint8_t { one_colour, grey, colour, colour_and_alpha, two_planes, partitioned };

Kind kind_of(std::uint32_t header) {
  if ((header & 0x1FF) == (void_extent_header & 0x1FF)) return one_colour;
  if ((header >> 11 & 3) > 0) return partitioned;
  if ((header >> 10 & 1) == 1 && (header & 0x183) != 0x100) return two_planes;
  const std::uint32_t mode = header >> 13 & 15;
  return mode < 4 ? grey : mode < 6 || mode >= 10 ? colour_and_alpha : colour;
}

}  // namespace

template <std::size_t MostPartitions>
void pack_block(const BlockFields<MostPartitions>& block, std::uint8_t* out) {
  const Shape shape{block.weight_range, block.endpoint_range, block.endpoint_mode / 4 * 2 + 2,
                    block.partition_count, block.second_plane > 0 ? 2 : 1};
  if (!pack_if_common(shape, block, out, std::make_index_sequence<common_shapes.size()>()))
    pack_as(shape, block, out);
}

template void pack_block(const BlockFields<2>& block, std::uint8_t* out);
template void pack_block(const BlockFields<3>& block, std::uint8_t* out);

void pack_void_extent(const Rgba& colour, std::uint8_t* out) {
  store(out, void_extent_header);
  for (int c = 0; c < 4; ++c) out[8 + 2 * c] = out[9 + 2 * c] = colour[c];
}

Inspection inspect_block_kinds(const Texture& texture) {
  const BlockLayout layout = format_of(texture.spec).layout(texture.spec);
  Grid<std::uint8_t> kinds(layout.grid(texture.size));
  for (std::size_t i = 0; i < kinds.values().size(); ++i)
    kinds.values()[i] = kind_of(load<std::uint32_t>(&texture.levels[0][16 * i]));
  return {.pictures = {category_map(
              "Block kinds", kinds, layout.block,
              {"void extent", "luminance", "colour", "colour and alpha", "two planes", "partitioned"})}};
}

}  // namespace wavetex::astc
