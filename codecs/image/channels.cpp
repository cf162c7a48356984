#include "codecs/image/channels.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "codecs/core/job.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex {
namespace {

/// For each channel, its place among red, green, blue, alpha, 1 and 0. Z is 0 until it is rebuilt.
std::array<std::size_t, 4> picks_of(Swizzle swizzle) {
  constexpr std::string_view sources = "rgba10";
  std::array<std::size_t, 4> picks{};
  for (int c = 0; c < 4; ++c) picks[c] = std::min(sources.find(swizzle[c]), sources.size() - 1);
  return picks;
}

template <class Texel>
void make_texels_plain(std::span<Texel> texels, Extent size, const Description& description) {
  if (is_stored_plainly(description)) return;
  using Channel = ChannelOf<Texel>;
  constexpr std::uint32_t white = white_of<Texel>;
  constexpr double half = white / 2.0;
  const std::array<std::size_t, 4> picks = picks_of(description.swizzle);

  parallel_for(size.height, [&](int y) {
    for (Texel& texel : texels.subspan(std::size_t{1} * y * size.width, size.width)) {
      const std::array<Channel, 6> stored{texel[0], texel[1], texel[2], texel[3], white, 0};
      for (int c = 0; c < 4; ++c) texel[c] = stored[picks[c]];
      if (description.swizzle[2] == 'z') {
        const double z =
            std::sqrt(std::max(0.0, 1 - square(texel[0] / half - 1) - square(texel[1] / half - 1)));
        texel[2] = static_cast<Channel>(std::lround(half + half * z));
      }
      const std::uint32_t alpha = texel[3];
      if (description.alpha != Alpha::premultiplied || alpha == 0) continue;
      for (int c = 0; c < 3; ++c)
        texel[c] = static_cast<Channel>(std::min(white, (white * texel[c] + alpha / 2) / alpha));
    }
  });
}

}  // namespace

bool is_stored_plainly(const Description& description) {
  return description.swizzle == no_swizzle && description.alpha != Alpha::premultiplied;
}

void make_plain(Image& image, const Description& description) {
  make_texels_plain(texels_of(image), image.size(), description);
}

void make_plain(DeepImage& image, const Description& description) {
  make_texels_plain(texels_of(image), image.size, description);
}

void make_plain(HdrImage& image, const Description& description) {
  if (is_stored_plainly(description)) return;
  const std::array<std::size_t, 4> picks = picks_of(description.swizzle);
  for (HdrTexel& texel : image.texels) {
    const std::array<Half, 6> stored{texel[0], texel[1], texel[2], texel[3], half_one, Half{}};
    for (int c = 0; c < 4; ++c) texel[c] = stored[picks[c]];
    if (description.swizzle[2] == 'z') {
      const float tilt = square(2 * to_float(texel[0]) - 1) + square(2 * to_float(texel[1]) - 1);
      texel[2] = to_half(0.5F + 0.5F * std::sqrt(std::max(0.0F, 1 - tilt)));
    }
    const float alpha = to_float(texel[3]);
    if (description.alpha != Alpha::premultiplied || !(alpha > 0)) continue;
    for (int c = 0; c < 3; ++c) {
      if (const float value = to_float(texel[c]); std::isfinite(value))
        texel[c] = to_half(std::clamp(value / alpha, -largest_half, largest_half));
    }
  }
}

bool lacks_blue(ImageView image) {
  return std::ranges::all_of(image.texels(), [](Rgba texel) { return texel.b == 0; });
}

}  // namespace wavetex
