#include "codecs/image/content.hpp"

#include <fmt/core.h>

#include "codecs/core/bytes.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex {

bool has_alpha(ImageView image) {
  for (int y = 0; y < image.height(); ++y) {
    // Whole words and no early exit within a row, so that the loop is vectorised.
    std::uint32_t all = ~0U;
    const auto* row = reinterpret_cast<const std::uint8_t*>(image.row(y));
    for (int x = 0; x < image.width(); ++x) all &= load<std::uint32_t>(row + x * sizeof(Rgba));
    if (all >> 24 != 255) return true;
  }
  return false;
}

bool is_grey(ImageView image) {
  return std::all_of(image.texels().begin(), image.texels().end(),
                     [](Rgba texel) { return texel.r == texel.g && texel.g == texel.b; });
}

bool is_normal_map(ImageView image) {
  const auto texels = image.texels();
  const std::size_t stride = (texels.size() / 4096) | 1;
  int seen = 0;
  int unit = 0;
  std::array<float, 3> sum{};
  for (std::size_t i = 0; i < texels.size(); i += stride, ++seen) {
    const auto v = to_vector(texels[i]);
    const float length_squared = square(v[0]) + square(v[1]) + square(v[2]);
    // Resized and JPEG-coded maps have lost some length.
    if (v[2] > -0.05F && length_squared > 0.72F && length_squared < 1.2F) ++unit;
    for (int c = 0; c < 3; ++c) sum[c] += v[c];
  }
  // The mean must face outward too, or a clear sky would pass.
  return unit >= 0.95 * seen && sum[2] > 0 && square(sum[0]) + square(sum[1]) < 0.04F * square(sum[2]);
}

Content content_of(ImageView image, ColourSpace colour_space) {
  if (is_normal_map(image)) return Content::normals;
  return colour_space == ColourSpace::srgb ? Content::colour : Content::data;
}

ColourSpace colour_space_for(const Format& format, ColourSpace asked) {
  return format.channels == Channels::grey || format.channels == Channels::rg ? ColourSpace::linear : asked;
}

std::string alpha_warning(const Format& format) {
  return fmt::format("{} stores no alpha, so the image's transparency is lost", format.name);
}

}  // namespace wavetex
