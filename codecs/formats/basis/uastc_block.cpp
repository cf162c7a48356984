#include "codecs/formats/basis/uastc_block.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "codecs/core/bits.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/astc/block.hpp"

namespace wavetex::basis {
namespace {

using AstcFields = astc::BlockFields<3>;

constexpr Rgba error_colour{255, 0, 255, 255};
constexpr int alpha_channel = 3;
/// Three subsets of RGB.
constexpr int most_endpoint_values = 18;

struct Header {
  int mode_index = invalid_uastc_mode;
  Pattern pattern;
};

/// Leaves `in` after the pattern, or for a solid block at its colour.
Header read_header(ByteSpan block, BitReader& in) {
  const auto modes = uastc_modes();
  const auto mode = std::ranges::find_if(
      modes, [&](const UastcMode& known) { return block[0] % (1 << known.code_bits) == known.code; });
  if (mode == modes.end()) return {};
  in = BitReader(block, mode->code_bits + mode->hint_bits);
  const auto index = static_cast<int>(mode - modes.begin());
  if (mode->patterns.empty()) return {index};
  const int pattern = in.read(static_cast<int>(std::bit_width(mode->patterns.size() - 1)));
  return pattern < std::ssize(mode->patterns) ? Header{index, mode->patterns[pattern]} : Header{};
}

/// By ASTC's range and an integer in it: the 8-bit value.
const std::array<std::array<std::uint8_t, 256>, astc::ranges.size()>& unquantised_endpoints() {
  static const auto all = [] {
    const astc::Tables& tables = astc::tables();
    std::array<std::array<std::uint8_t, 256>, astc::ranges.size()> values{};
    for (std::size_t i = 0; i < tables.endpoint_code.size(); ++i)
      values[i / 256][tables.endpoint_code[i]] = to_byte(tables.nearest_endpoint[i]);
    return values;
  }();
  return all;
}

/// Unlike in ASTC, all the trits or quints come first, as plain numbers of five or three digits.
void read_endpoints(BitReader& in, const UastcMode& mode, AstcFields& block) {
  const astc::Range range = mode.endpoints;
  const int each = 2 * mode.channels;
  const int count = each * mode.subsets;
  const int group = range.radix == 3 ? 5 : 3;
  std::array<int, most_endpoint_values> digits{};
  for (int first = 0; range.radix > 1 && first < count; first += group) {
    const int end = std::min(first + group, count);
    int packed = in.read(astc::Range{range.radix, 0}.sequence_bits(end - first));
    for (int i = first; i < end; ++i, packed /= range.radix) digits[i] = packed % range.radix;
  }
  const std::array<std::uint8_t, 256>& values = unquantised_endpoints()[block.endpoint_range];
  for (int i = 0; i < count; ++i)
    block.endpoints[i / each][i % each] = values[digits[i] << range.bits | in.read(range.bits)];
}

/// The first texel of each subset, its anchor, leaves out its top bit, which is 0.
void read_weights(BitReader& in, const UastcMode& mode, const Pattern& pattern, AstcFields& block) {
  std::array<bool, 3> anchored{};
  for (int texel = 0; texel < 16; ++texel) {
    const int bits = mode.weight_bits - (std::exchange(anchored[pattern.subset_of(texel)], true) ? 0 : 1);
    for (int plane = 0; plane < mode.planes; ++plane) block.steps[plane][texel] = to_byte(in.read(bits));
  }
}

struct Block {
  Header header;
  /// Of a block that is solid or invalid.
  Rgba colour = error_colour;
  /// Of any other. Its endpoints may be in an order that ASTC would take for blue contraction.
  AstcFields fields{};

  [[nodiscard]] bool is_one_colour() const {
    return header.mode_index == uastc_solid_mode || header.mode_index == invalid_uastc_mode;
  }
};

Block read_block(const std::uint8_t* bytes) {
  const ByteSpan span(bytes, uastc_block_bytes);
  BitReader in(span);
  Block block{read_header(span, in)};
  for (int c = 0; c < 4 && block.header.mode_index == uastc_solid_mode; ++c)
    block.colour[c] = to_byte(in.read(8));
  if (block.is_one_colour()) return block;

  const UastcMode& mode = uastc_modes()[block.header.mode_index];
  AstcFields& fields = block.fields;
  fields.weight_range = to_byte(astc::range_with(1 << mode.weight_bits));
  fields.endpoint_range = to_byte(astc::range_with(mode.endpoints.levels()));
  // ASTC's direct modes for luminance and alpha, RGB and RGBA are 4, 8 and 12.
  fields.endpoint_mode = to_byte(4 * (mode.channels - 1));
  fields.partition_count = to_byte(mode.subsets);
  fields.seed = block.header.pattern.astc_seed;
  if (mode.planes == 2) fields.second_plane = to_byte(1 + (mode.channels == 2 ? alpha_channel : in.read(2)));
  read_endpoints(in, mode, fields);
  read_weights(in, mode, block.header.pattern, fields);
  return block;
}

/// One end of a subset's line, at 16 bits. Basis Universal expands sRGB as it does linear values.
std::array<int, 4> expanded_endpoint(const std::array<std::uint8_t, 8>& values, int channels, int end) {
  std::array<int, 4> colour{};
  for (int c = 0; c < 4; ++c) {
    const int stored = channels == 2 ? c / alpha_channel : c;
    const int value = stored < channels ? values[2 * stored + end] : 255;
    colour[c] = value << 8 | value;
  }
  return colour;
}

/// From 0 to 64.
int unquantised_weight(int step, int bits) {
  const int weight = widen_to_byte(step, bits) >> 2;
  return weight > 32 ? weight + 1 : weight;
}

/// ASTC takes a second endpoint that is the darker as a sign of blue contraction. The same line the other way
/// round has none.
void avoid_blue_contraction(Block& block) {
  const UastcMode& mode = uastc_modes()[block.header.mode_index];
  for (int subset = 0; subset < mode.subsets && mode.channels > 2; ++subset) {
    std::array<std::uint8_t, 8>& values = block.fields.endpoints[subset];
    if (values[0] + values[2] + values[4] <= values[1] + values[3] + values[5]) continue;
    for (std::size_t i = 0; i < values.size(); i += 2) std::swap(values[i], values[i + 1]);
    for (int texel = 0; texel < 16; ++texel) {
      if (block.header.pattern.subset_of(texel) != subset) continue;
      for (auto& steps : block.fields.steps)
        steps[texel] = to_byte((1 << mode.weight_bits) - 1 - steps[texel]);
    }
  }
}

}  // namespace

int uastc_mode_of(const std::uint8_t* block) {
  const ByteSpan span(block, uastc_block_bytes);
  BitReader in(span);
  return read_header(span, in).mode_index;
}

BlockTexels decode_uastc_block(const std::uint8_t* block) {
  const Block read = read_block(block);
  BlockTexels texels;
  texels.fill(read.colour);
  if (read.is_one_colour()) return texels;
  const UastcMode& mode = uastc_modes()[read.header.mode_index];
  for (int subset = 0; subset < mode.subsets; ++subset) {
    const std::array<int, 4> low = expanded_endpoint(read.fields.endpoints[subset], mode.channels, 0);
    const std::array<int, 4> high = expanded_endpoint(read.fields.endpoints[subset], mode.channels, 1);
    for (int texel = 0; texel < 16; ++texel) {
      if (read.header.pattern.subset_of(texel) != subset) continue;
      const std::array weights{unquantised_weight(read.fields.steps[0][texel], mode.weight_bits),
                               unquantised_weight(read.fields.steps[1][texel], mode.weight_bits)};
      for (int c = 0; c < 4; ++c) {
        const int weight = weights[c + 1 == read.fields.second_plane ? 1 : 0];
        texels[texel][c] = to_byte((low[c] * (64 - weight) + high[c] * weight + 32) >> 6 >> 8);
      }
    }
  }
  return texels;
}

void transcode_to_astc(const std::uint8_t* block, std::uint8_t* astc_block) {
  Block read = read_block(block);
  if (read.is_one_colour()) return astc::pack_void_extent(read.colour, astc_block);
  avoid_blue_contraction(read);
  astc::pack_block(read.fields, astc_block);
}

}  // namespace wavetex::basis
