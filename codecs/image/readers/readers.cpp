#include "codecs/image/readers/readers.hpp"

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"

namespace wavetex {
namespace {

constexpr bool is_turned(int orientation) { return orientation >= 2 && orientation <= 8; }
constexpr bool is_transposed(int orientation) { return orientation > 4; }

constexpr Extent upright_size(Extent stored, int orientation) {
  return is_transposed(orientation) ? Extent{stored.height, stored.width} : stored;
}

template <class Texel>
void turn(std::span<Texel> stored, Extent size, int orientation, std::span<Texel> turned) {
  const bool transposed = is_transposed(orientation);
  const bool from_right = orientation == 2 || orientation == 3 || orientation > 6;
  const bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  const auto [width, height] = upright_size(size, orientation);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const int u = transposed ? y : x;
      const int v = transposed ? x : y;
      turned[y * width + x] = stored[(from_bottom ? size.height - 1 - v : v) * size.width +
                                     (from_right ? size.width - 1 - u : u)];
    }
  }
}

}  // namespace

int exif_orientation(ByteSpan exif) {
  if (text_of(exif).starts_with("Exif") && exif.size() >= 6) exif = exif.subspan(6);
  const bool big_endian = text_of(exif).starts_with("MM");
  const auto number = [&](std::size_t at, std::size_t bytes) {
    std::size_t value = 0;
    for (std::size_t i = 0; i < bytes && at + bytes <= exif.size(); ++i)
      value = value << 8 | exif[at + (big_endian ? i : bytes - 1 - i)];
    return value;
  };
  const std::size_t directory = number(4, 4);
  for (std::size_t i = 0; i < number(directory, 2); ++i) {
    const std::size_t entry = directory + 2 + 12 * i;
    const std::size_t value = number(entry + 8, number(entry + 2, 2) == 4 ? 4 : 2);
    if (number(entry, 2) == 0x0112 && value >= 1 && value <= 8) return static_cast<int>(value);
  }
  return 1;
}

Image upright(Image image, int orientation) {
  if (!is_turned(orientation)) return image;
  Image turned(upright_size(image.size(), orientation));
  turn(texels_of(image), image.size(), orientation, texels_of(turned));
  return turned;
}

DeepImage upright(DeepImage image, int orientation) {
  if (!is_turned(orientation)) return image;
  DeepImage turned = blank_deep_image(upright_size(image.size, orientation));
  turn(texels_of(image), image.size, orientation, texels_of(turned));
  return turned;
}

HdrImage upright(HdrImage image, int orientation) {
  if (!is_turned(orientation)) return image;
  HdrImage turned = blank_hdr_image(upright_size(image.size, orientation));
  turn<HdrTexel>(image.texels, image.size, orientation, turned.texels);
  return turned;
}

void check_plausible(Extent size, ByteSpan file, double texels_per_byte) {
  if (static_cast<double>(size.area()) <= static_cast<double>(file.size()) * texels_per_byte + 1e6) return;
  fail(ErrorKind::truncated, "the file is truncated: {} bytes cannot hold a picture of {}x{}", file.size(),
       size.width, size.height);
}

}  // namespace wavetex
