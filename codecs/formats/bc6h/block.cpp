#include "codecs/formats/bc6h/block.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string_view>

#include "codecs/core/bits.hpp"
#include "codecs/formats/bcn/bc7.hpp"

namespace wavetex::bc6h {
namespace {

/// The specification's description of what follows each mode's number, from the lowest bit up. `g2:3-0` is
/// bits 3 to 0 of the green of endpoint 2. A range that rises, as in `r0:10-15`, is stored in reverse.
constexpr std::array<std::string_view, modes.size()> descriptions{
    "g2:4 b2:4 b3:4 r0:9-0 g0:9-0 b0:9-0 r1:4-0 g3:4 g2:3-0 g1:4-0 b3:0 g3:3-0 b1:4-0 b3:1 b2:3-0 r2:4-0 "
    "b3:2 r3:4-0 b3:3",
    "g2:5 g3:4 g3:5 r0:6-0 b3:0 b3:1 b2:4 g0:6-0 b2:5 b3:2 g2:4 b0:6-0 b3:3 b3:5 b3:4 r1:5-0 g2:3-0 g1:5-0 "
    "g3:3-0 b1:5-0 b2:3-0 r2:5-0 r3:5-0",
    "r0:9-0 g0:9-0 b0:9-0 r1:4-0 r0:10 g2:3-0 g1:3-0 g0:10 b3:0 g3:3-0 b1:3-0 b0:10 b3:1 b2:3-0 r2:4-0 b3:2 "
    "r3:4-0 b3:3",
    "r0:9-0 g0:9-0 b0:9-0 r1:3-0 r0:10 g3:4 g2:3-0 g1:4-0 g0:10 g3:3-0 b1:3-0 b0:10 b3:1 b2:3-0 r2:3-0 b3:0 "
    "b3:2 r3:3-0 g2:4 b3:3",
    "r0:9-0 g0:9-0 b0:9-0 r1:3-0 r0:10 b2:4 g2:3-0 g1:3-0 g0:10 b3:0 g3:3-0 b1:4-0 b0:10 b2:3-0 r2:3-0 b3:1 "
    "b3:2 r3:3-0 b3:4 b3:3",
    "r0:8-0 b2:4 g0:8-0 g2:4 b0:8-0 b3:4 r1:4-0 g3:4 g2:3-0 g1:4-0 b3:0 g3:3-0 b1:4-0 b3:1 b2:3-0 r2:4-0 "
    "b3:2 r3:4-0 b3:3",
    "r0:7-0 g3:4 b2:4 g0:7-0 b3:2 g2:4 b0:7-0 b3:3 b3:4 r1:5-0 g2:3-0 g1:4-0 b3:0 g3:3-0 b1:4-0 b3:1 b2:3-0 "
    "r2:5-0 r3:5-0",
    "r0:7-0 b3:0 b2:4 g0:7-0 g2:5 g2:4 b0:7-0 g3:5 b3:4 r1:4-0 g3:4 g2:3-0 g1:5-0 g3:3-0 b1:4-0 b3:1 b2:3-0 "
    "r2:4-0 b3:2 r3:4-0 b3:3",
    "r0:7-0 b3:1 b2:4 g0:7-0 b2:5 g2:4 b0:7-0 b3:5 b3:4 r1:4-0 g3:4 g2:3-0 g1:4-0 b3:0 g3:3-0 b1:5-0 b2:3-0 "
    "r2:4-0 b3:2 r3:4-0 b3:3",
    "r0:5-0 g3:4 b3:0 b3:1 b2:4 g0:5-0 g2:5 b2:5 b3:2 g2:4 b0:5-0 g3:5 b3:3 b3:5 b3:4 r1:5-0 g2:3-0 g1:5-0 "
    "g3:3-0 b1:5-0 b2:3-0 r2:5-0 r3:5-0",
    "r0:9-0 g0:9-0 b0:9-0 r1:9-0 g1:9-0 b1:9-0",
    "r0:9-0 g0:9-0 b0:9-0 r1:8-0 r0:10 g1:8-0 g0:10 b1:8-0 b0:10",
    "r0:9-0 g0:9-0 b0:9-0 r1:7-0 r0:10-11 g1:7-0 g0:10-11 b1:7-0 b0:10-11",
    "r0:9-0 g0:9-0 b0:9-0 r1:3-0 r0:10-15 g1:3-0 g0:10-15 b1:3-0 b0:10-15"};

struct Layout {
  std::array<Field, 24> fields{};
  std::size_t count = 0;
  int end = 0;

  constexpr void add(int endpoint, std::size_t channel, int shift, int bits) {
    const auto byte = [](auto value) { return static_cast<std::uint8_t>(value); };
    fields[count++] = {byte(end), byte(bits), byte(endpoint), byte(channel), byte(shift)};
    end += bits;
  }
};

constexpr Layout parse(std::string_view text, int position) {
  Layout layout{.end = position};
  std::size_t at = 0;
  const auto number = [&] {
    int value = 0;
    for (++at; at < text.size() && text[at] >= '0' && text[at] <= '9'; ++at)
      value = 10 * value + text[at] - '0';
    return value;
  };
  for (; at < text.size(); ++at) {
    const std::size_t channel = text[at] == 'r' ? 0 : text[at] == 'g' ? 1 : 2;
    const int endpoint = number();
    const int from = number();
    const int to = at < text.size() && text[at] == '-' ? number() : from;
    if (from >= to) layout.add(endpoint, channel, to, from - to + 1);
    for (int bit = to; from < to && bit >= from; --bit) layout.add(endpoint, channel, bit, 1);
  }
  return layout;
}

constexpr auto layouts = [] {
  std::array<Layout, modes.size()> all;
  for (std::size_t i = 0; i < modes.size(); ++i) all[i] = parse(descriptions[i], modes[i].number_bits());
  return all;
}();

constexpr int sign_extended(int value, int bits) { return value - 2 * (value & 1 << (bits - 1)); }

/// From `bits` bits to the 16 in which texels are interpolated.
int unquantised(int code, int bits, bool is_signed) {
  if (bits == 16 || code == 0) return code;
  const int top = (1 << (is_signed ? bits - 1 : bits)) - 1;
  const int magnitude =
      std::abs(code) >= top ? (is_signed ? 0x7FFF : 0xFFFF) : ((std::abs(code) << 15) + 0x4000) >> (bits - 1);
  return code < 0 ? -magnitude : magnitude;
}

/// Scales the largest value to the bits of the largest finite half.
Half finished(int value, bool is_signed) {
  const int magnitude = std::abs(value) * 31 >> (is_signed ? 5 : 6);
  return {static_cast<std::uint16_t>(value < 0 ? magnitude | 0x8000 : magnitude)};
}

using Endpoints = std::array<std::array<int, 3>, 4>;

Endpoints read_endpoints(ByteSpan block, int mode_index, bool is_signed) {
  const Mode& mode = modes[mode_index];
  Endpoints ends{};
  for (const Field& field : fields_of(mode_index))
    ends[field.endpoint][field.channel] |= static_cast<int>(read_bits(block, field.position, field.count))
                                           << field.shift;
  for (int c = 0; c < 3; ++c) {
    const int base = ends[0][c];
    for (int end = 0; end < 2 * mode.subsets; ++end) {
      int code = ends[end][c];
      if (end > 0 && mode.has_deltas())
        code = (base + sign_extended(code, mode.delta_bits[c])) & ((1 << mode.endpoint_bits) - 1);
      if (is_signed) code = sign_extended(code, mode.endpoint_bits);
      ends[end][c] = unquantised(code, mode.endpoint_bits, is_signed);
    }
  }
  return ends;
}

}  // namespace

std::span<const Field> fields_of(int mode) { return {layouts[mode].fields.data(), layouts[mode].count}; }

int mode_of(const std::uint8_t* block) {
  const int number = (block[0] & 3) < 2 ? block[0] & 3 : block[0] & 31;
  return static_cast<int>(std::ranges::find(modes, number, &Mode::number) - modes.begin());
}

std::array<HdrTexel, 16> decode_block(const std::uint8_t* block, bool is_signed) {
  std::array<HdrTexel, 16> texels;
  texels.fill({Half{}, Half{}, Half{}, half_one});
  const int mode = mode_of(block);
  if (mode == reserved_mode) return texels;
  const ByteSpan bytes(block, block_bytes);
  const Endpoints ends = read_endpoints(bytes, mode, is_signed);

  BitReader in(bytes, layouts[mode].end);
  const bool is_split = modes[mode].subsets == 2;
  const int partition = is_split ? in.read(partition_bits) : 0;
  const int second_subset = is_split ? bcn::bc7_partition_masks()[partition] : 0;
  const int second_anchor = is_split ? bcn::bc7_anchors()[partition] : 0;
  const int index_bits = is_split ? 3 : 4;
  for (int i = 0; i < 16; ++i) {
    const int index = in.read(i == 0 || i == second_anchor ? index_bits - 1 : index_bits);
    const int weight = is_split ? (64 * index + 3) / 7 : (64 * index + 7) / 15;
    const int first = 2 * (second_subset >> i & 1);
    for (int c = 0; c < 3; ++c)
      texels[i][c] =
          finished((ends[first][c] * (64 - weight) + ends[first + 1][c] * weight + 32) >> 6, is_signed);
  }
  return texels;
}

}  // namespace wavetex::bc6h
