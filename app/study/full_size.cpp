#include "app/study/full_size.hpp"

#include <algorithm>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::app {

Rgba magnified_texel(ImageView image, Extent size, int x, int y) {
  struct Taps {
    int first;
    int second;
    float share;
  };
  const auto taps = [](int at, int from, int to) {
    const float place = std::max(
        0.0F, (static_cast<float>(at) + 0.5F) * static_cast<float>(from) / static_cast<float>(to) - 0.5F);
    const int first = static_cast<int>(place);
    return Taps{first, std::min(first + 1, from - 1), place - static_cast<float>(first)};
  };
  const Taps across = taps(x, image.width(), size.width);
  const Taps down = taps(y, image.height(), size.height);
  const auto mix = [](float a, float b, float share) { return a + (b - a) * share; };
  Rgba texel;
  for (int c = 0; c < 4; ++c) {
    const auto along = [&](int row) {
      return mix(image.at(across.first, row)[c], image.at(across.second, row)[c], across.share);
    };
    texel[c] = to_byte(mix(along(down.first), along(down.second), down.share));
  }
  return texel;
}

int dropped_levels(const Texture& texture, Extent original) {
  for (int level = 0; level < full_level_count(original); ++level) {
    if (level_extent(original, level) == texture.size) return level;
  }
  fail(ErrorKind::unsupported, "the texture is {}x{}, but its source is {}x{}", texture.size.width,
       texture.size.height, original.width, original.height);
}

Image decode_as_level(const Texture& texture, Extent original, int level) {
  const int dropped = dropped_levels(texture, original);
  if (level >= dropped) return decode(texture, level - dropped);
  const Image first = decode(texture);
  Image shown(level_extent(original, level), first.at(0, 0));
  if (first.size().area() == 1) return shown;
  parallel_for(shown.height(), [&](int y) {
    for (int x = 0; x < shown.width(); ++x) shown.at(x, y) = magnified_texel(first, shown.size(), x, y);
  });
  return shown;
}

bool lines_up_with(const Texture& texture, Extent original) {
  return texture.size == original && measured_channels(texture) == format_of(texture.spec).channels;
}

Texture at_full_size(const Texture& texture, Extent original) {
  Texture plain{Spec(), original, texture.colour_space, {}, texture.description};
  plain.description.swizzle = no_swizzle;
  if (plain.description.alpha == Alpha::premultiplied) plain.description.alpha = Alpha::opacity;
  const int levels = dropped_levels(texture, original) + static_cast<int>(texture.levels.size());
  for (int level = 0; level < levels; ++level) {
    const Image image = decode_as_level(texture, original, level);
    const ByteSpan bytes = bytes_of(image.texels());
    plain.levels.emplace_back(bytes.begin(), bytes.end());
  }
  return plain;
}

Channels measured_channels(const Texture& texture) {
  const Channels stored = format_of(texture.spec).channels;
  const bool is_narrow = stored == Channels::grey || stored == Channels::rg;
  return is_narrow && texture.description.swizzle != no_swizzle ? Channels::rgba : stored;
}

}  // namespace wavetex::app
