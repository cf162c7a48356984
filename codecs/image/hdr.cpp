#include "codecs/image/hdr.hpp"

#include <Imath/half.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/image/srgb.hpp"

namespace wavetex {
namespace {

constexpr std::size_t half_count = 1 << 16;

/// `function` of every half, by its bits.
template <class Function>
auto tabulated(Function function) {
  std::vector<decltype(function(0.0F))> table(half_count);
  for (std::size_t bits = 0; bits < half_count; ++bits)
    table[bits] = function(to_float({static_cast<std::uint16_t>(bits)}));
  return table;
}

float up_to(float value, float most) { return value > 0 ? std::min(value, most) : 0; }

}  // namespace

Half to_half(float value) { return {imath_float_to_half(value)}; }
float to_float(Half value) { return imath_half_to_float(value.bits); }

HdrImage blank_hdr_image(Extent size) {
  checked_extent(size.width, size.height);
  return {size, std::vector<HdrTexel>(size.area(), {Half{}, Half{}, Half{}, half_one})};
}

Image clipped(const HdrImage& image, ColourSpace space) {
  static const auto plain =
      tabulated([](float value) { return static_cast<std::uint8_t>(std::lround(255 * up_to(value, 1))); });
  static const auto encoded = tabulated([](float value) { return srgb_byte(value); });
  const auto& colour = space == ColourSpace::srgb ? encoded : plain;
  Image result(image.size);
  std::ranges::transform(image.texels, result.texels().begin(), [&](const HdrTexel& t) {
    return Rgba{colour[t[0].bits], colour[t[1].bits], colour[t[2].bits], plain[t[3].bits]};
  });
  return result;
}

HdrImage linear_halves(ImageView image, ColourSpace space) {
  std::array<Half, 256> plain;
  std::array<Half, 256> decoded;
  for (int level = 0; level < 256; ++level) {
    plain[level] = to_half(static_cast<float>(level) / 255);
    decoded[level] = to_half(static_cast<float>(srgb_to_linear(level / 255.0)));
  }
  const auto& colour = space == ColourSpace::srgb ? decoded : plain;
  HdrImage result = blank_hdr_image(image.size());
  std::ranges::transform(image.texels(), result.texels.begin(), [&](Rgba t) {
    return HdrTexel{colour[t.r], colour[t.g], colour[t.b], plain[t.a]};
  });
  return result;
}

double log_error(const HdrImage& a, const HdrImage& b) {
  // Without it, the slightest error in black would be endless.
  constexpr double black_level = 1.0 / 1024;
  static const auto stops =
      tabulated([](float value) { return std::log2(up_to(value, largest_half) + black_level); });
  double sum = 0;
  for (std::size_t i = 0; i < a.texels.size(); ++i) {
    for (int c = 0; c < 3; ++c) {
      const double error = stops[a.texels[i][c].bits] - stops[b.texels[i][c].bits];
      sum += error * error;
    }
  }
  return std::sqrt(sum / (3 * static_cast<double>(a.texels.size())));
}

}  // namespace wavetex
