#include "codecs/containers/float_texels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "codecs/core/bytes.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex {
namespace {

using Kind = FloatTexels::Kind;

template <class T>
T value_at(const std::uint8_t* from, bool big_endian) {
  auto bytes = load<std::array<std::uint8_t, sizeof(T)>>(from);
  if (big_endian) std::ranges::reverse(bytes);
  return load<T>(bytes.data());
}

/// Floats of 11 and 10 bits are halves with no sign and a shorter significand.
HdrTexel from_r11g11b10(std::uint32_t word) {
  const auto widened = [](std::uint32_t value, int bits) {
    return Half{static_cast<std::uint16_t>((value & ((1U << bits) - 1)) << (15 - bits))};
  };
  return {widened(word, 11), widened(word >> 11, 11), widened(word >> 22, 10), half_one};
}

/// Three fractions of 9 bits, under an exponent with a bias of 15. Halves hold all of them exactly.
HdrTexel from_shared_exponent(std::uint32_t word) {
  constexpr int fraction_bits = 9;
  const int exponent = static_cast<int>(word >> 3 * fraction_bits) - 15 - fraction_bits;
  HdrTexel texel{Half{}, Half{}, Half{}, half_one};
  for (int c = 0; c < 3; ++c) {
    const std::uint32_t fraction = word >> c * fraction_bits & ((1U << fraction_bits) - 1);
    texel[c] = to_half(std::ldexp(static_cast<float>(fraction), exponent));
  }
  return texel;
}

HdrTexel from_channels(const std::uint8_t* from, const FloatTexels& floats, HalfRounder& rounder) {
  HdrTexel texel{Half{}, Half{}, Half{}, half_one};
  bool grey = true;
  for (std::size_t i = 0; i < floats.letters.size(); ++i) {
    const std::size_t channel =
        floats.letters[i] == 'l' ? 0 : std::string_view("rgba").find(floats.letters[i]);
    if (channel >= texel.size()) continue;
    texel[channel] = floats.kind == Kind::half
                         ? value_at<Half>(from + i * sizeof(Half), floats.big_endian)
                         : rounder(value_at<float>(from + i * sizeof(float), floats.big_endian));
    grey = grey && channel != 1 && channel != 2;
  }
  if (grey) texel[1] = texel[2] = texel[0];
  return texel;
}

}  // namespace

int FloatTexels::bytes() const {
  const auto channels = static_cast<int>(letters.size());
  return kind == Kind::half ? 2 * channels : kind == Kind::single ? 4 * channels : 4;
}

Bytes to_halves(ByteSpan texels, const FloatTexels& floats, HalfRounder& rounder) {
  const std::size_t count = texels.size() / floats.bytes();
  Bytes result(count * sizeof(HdrTexel));
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint8_t* from = &texels[i * floats.bytes()];
    const auto word = [&] { return value_at<std::uint32_t>(from, floats.big_endian); };
    store(&result[i * sizeof(HdrTexel)], floats.kind == Kind::r11g11b10 ? from_r11g11b10(word())
                                         : floats.kind == Kind::shared_exponent
                                             ? from_shared_exponent(word())
                                             : from_channels(from, floats, rounder));
  }
  return result;
}

}  // namespace wavetex
