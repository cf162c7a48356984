#include "codecs/image/readers/tiff_samples.hpp"

#include <algorithm>
#include <cstdint>

#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

/// libtiff puts samples of whole bytes in the processor's order, and leaves others packed from the top.
std::uint32_t value_in(ByteSpan row, std::size_t index, int bits) {
  if (bits == 8) return row[index];
  if (bits % 8 != 0) return packed_value(row, index, bits);
  return little_endian(row.subspan(index * bits / 8, bits / 8));
}

}  // namespace

std::size_t TiffSamples::row_bytes(int width) const { return ceil_div(width * (count / planes()) * bits, 8); }

template <class Texel>
void TiffSamples::convert_row(std::span<const ByteSpan> rows, std::span<Texel> texels) const {
  const std::uint64_t full = (std::uint64_t{1} << bits) - 1;
  const std::uint64_t sign = is_signed && model != Model::palette ? full / 2 + 1 : 0;
  for (std::size_t x = 0; x < texels.size(); ++x) {
    const auto sample = [&](int s) {
      return sign ^ (planar ? value_in(rows[s], x, bits) : value_in(rows[0], x * count + s, bits));
    };
    const std::uint64_t opacity = alpha ? sample(*alpha) : full;
    // Dividing by alpha before rounding keeps the colour of faint texels.
    const auto level = [&](int s) {
      return to_level<Texel>(sample(s), premultiplied && opacity > 0 ? opacity : full);
    };
    if (keeps_inks) {
      texels[x] = {level(0), level(1), level(2), level(3)};
      continue;
    }
    Texel texel{};
    if (model == Model::cmyk) {
      texel = from_inks<Texel>({level(0), level(1), level(2), level(3)});
    } else if (model == Model::rgb) {
      texel = {level(0), level(1), level(2)};
    } else if (model != Model::palette) {
      texel[0] = texel[1] = texel[2] =
          static_cast<ChannelOf<Texel>>(model == Model::grey ? level(0) : white_of<Texel> - level(0));
    }
    texel[3] = to_level<Texel>(opacity, full);
    if constexpr (std::is_same_v<Texel, Rgba>) {
      if (model == Model::palette) {
        const Rgba entry = palette[sample(0)];
        texel = {entry.r, entry.g, entry.b, texel.a};
        if (premultiplied) texel = with_straight_alpha(texel);
      }
    }
    texels[x] = texel;
  }
}

template void TiffSamples::convert_row(std::span<const ByteSpan>, std::span<Rgba>) const;
template void TiffSamples::convert_row(std::span<const ByteSpan>, std::span<DeepTexel>) const;

}  // namespace wavetex
