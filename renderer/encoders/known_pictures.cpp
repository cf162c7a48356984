#include "renderer/encoders/known_pictures.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "assets/generated/textures.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex {

Image known_picture() {
  constexpr Extent size{32, 32};
  Image picture = assets::signs(size);
  const Image smooth = assets::marble(size);
  const Image holes = assets::lattice(size);
  for (int y = 0; y < 20; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const std::uint8_t grey = smooth.at(x, y).g;
      picture.at(x, y) = y < 4    ? Rgba{to_byte(x / 4 * 33), 90, 201}
                         : y < 8  ? Rgba{grey, grey, grey}
                         : y < 16 ? smooth.at(x, y)
                                  : holes.at(x, y);
    }
  }
  return picture;
}

HdrImage lit_unevenly(ImageView picture) {
  constexpr float stops = 12;
  HdrImage image = linear_halves(picture, ColourSpace::srgb);
  for (std::size_t i = 0; i < image.texels.size(); ++i) {
    const float across = static_cast<float>(i % picture.width()) / static_cast<float>(picture.width());
    const float light = std::exp2(stops * (across - 0.25F));
    for (int c = 0; c < 3; ++c) image.texels[i][c] = to_half(light * to_float(image.texels[i][c]));
  }
  return image;
}

}  // namespace wavetex
