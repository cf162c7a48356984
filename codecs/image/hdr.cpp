#include "codecs/image/hdr.hpp"

#include <Imath/half.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/image/deep.hpp"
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

constexpr double deep_white = white_of<DeepTexel>;

/// The linear value of each 16-bit level of sRGB.
const std::vector<double>& deep_srgb_light() {
  static const auto light = [] {
    std::vector<double> table(white_of<DeepTexel> + 1);
    for (int level = 0; level < std::ssize(table); ++level) table[level] = srgb_to_linear(level / deep_white);
    return table;
  }();
  return light;
}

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

DeepImage clipped_deep(const HdrImage& image, ColourSpace space) {
  static const auto plain = tabulated(
      [](float value) { return static_cast<std::uint16_t>(std::lround(deep_white * up_to(value, 1))); });
  static const auto encoded = tabulated([](float value) {
    const std::vector<double>& light = deep_srgb_light();
    const auto above = std::lower_bound(light.begin() + 1, light.end() - 1, up_to(value, 1));
    return static_cast<std::uint16_t>(above - light.begin() -
                                      (2.0 * up_to(value, 1) > above[-1] + *above ? 0 : 1));
  });
  const auto& colour = space == ColourSpace::srgb ? encoded : plain;
  DeepImage result = blank_deep_image(image.size);
  std::ranges::transform(image.texels, result.texels.begin(), [&](const HdrTexel& t) {
    return DeepTexel{colour[t[0].bits], colour[t[1].bits], colour[t[2].bits], plain[t[3].bits]};
  });
  return result;
}

HdrImage linear_halves(const DeepImage& image, ColourSpace space) {
  const std::vector<double>* light = space == ColourSpace::srgb ? &deep_srgb_light() : nullptr;
  HdrImage result = blank_hdr_image(image.size);
  std::ranges::transform(image.texels, result.texels.begin(), [&](const DeepTexel& t) {
    HdrTexel texel;
    for (int c = 0; c < 4; ++c)
      texel[c] = to_half(static_cast<float>(light && c < 3 ? (*light)[t[c]] : t[c] / deep_white));
    return texel;
  });
  return result;
}

void premultiply(HdrImage& image) {
  for (HdrTexel& texel : image.texels) {
    // Where alpha is 0 nothing was divided, and the colour is light that is added.
    const float alpha = to_float(texel[3]);
    for (int c = 0; c < 3 && alpha > 0 && alpha != 1; ++c) texel[c] = to_half(alpha * to_float(texel[c]));
  }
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
