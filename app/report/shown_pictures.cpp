// The tone mapping is the simple operator of Reinhard et al., "Photographic Tone Reproduction for Digital
// Images" (2002), on each channel.

#include "app/report/shown_pictures.hpp"

#include <algorithm>
#include <cmath>

#include "app/study/full_size.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex::app {
namespace {

float light_of(Half value) { return to_float(value) > 0 ? std::min(to_float(value), largest_half) : 0; }

/// Brings the geometric mean of the texels that are lit to middle grey. Much of a light map is not.
float exposure_for(const HdrImage& image) {
  constexpr double middle_grey = 0.18;
  double stops = 0;
  double count = 0;
  for (const HdrTexel& texel : image.texels) {
    const float light = (light_of(texel[0]) + light_of(texel[1]) + light_of(texel[2])) / 3;
    if (light == 0) continue;
    stops += std::log2(light);
    ++count;
  }
  return count == 0 ? 1 : static_cast<float>(middle_grey / std::exp2(stops / count));
}

}  // namespace

ShownPictures::ShownPictures(const SourceImage& source) : source_(source) {
  if (source.hdr_levels.empty()) return;
  exposure_ = exposure_for(source.hdr_levels[0]);
  tone_mapped_ = tone_mapped(source.hdr_levels[0]);
}

Image ShownPictures::decoded(const Texture& texture) const {
  return source_.hdr_levels.empty() ? decode_as_level(texture, source_.image.size())
                                    : tone_mapped(decode_hdr(texture));
}

Image ShownPictures::tone_mapped(HdrImage image) const {
  for (HdrTexel& texel : image.texels) {
    for (int c = 0; c < 3; ++c) {
      const float light = exposure_ * light_of(texel[c]);
      texel[c] = to_half(light / (1 + light));
    }
  }
  return clipped(image);
}

}  // namespace wavetex::app
