#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "codecs/image/hdr.hpp"
#include "tests/support/data.hpp"

namespace wavetex::testing {

[[nodiscard]] inline HdrTexel hdr_texel(float r, float g, float b, float a = 1) {
  return {to_half(r), to_half(g), to_half(b), to_half(a)};
}

[[nodiscard]] inline std::array<float, 4> floats_of(const HdrTexel& texel) {
  return {to_float(texel[0]), to_float(texel[1]), to_float(texel[2]), to_float(texel[3])};
}

[[nodiscard]] inline HdrImage flat_hdr_picture(Extent size, HdrTexel texel) {
  return {size, std::vector(size.area(), texel)};
}

/// `mixed_picture` under a light that grows from 1/4 at the top to 1024 at the bottom.
[[nodiscard]] inline HdrImage hdr_picture(Extent size) {
  HdrImage image = linear_halves(mixed_picture(size), ColourSpace::srgb);
  for (std::size_t i = 0; i < image.texels.size(); ++i) {
    const auto y = static_cast<int>(i) / size.width;
    const float light = std::exp2(12.0F * static_cast<float>(y + 1) / static_cast<float>(size.height) - 2);
    for (int c = 0; c < 3; ++c) image.texels[i][c] = to_half(light * to_float(image.texels[i][c]));
  }
  return image;
}

/// Those of `format_variants` that are HDR, or those that are not.
[[nodiscard]] inline std::vector<std::string> variants_by_range(bool hdr) {
  std::vector<std::string> specs = format_variants();
  std::erase_if(specs, [hdr](const std::string& spec) { return is_hdr(Spec(spec)) != hdr; });
  return specs;
}

}  // namespace wavetex::testing
