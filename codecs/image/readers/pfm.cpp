// Portable float maps: "PF" for colour or "Pf" for grey, the size, and a scale whose sign is the byte order.
// Rows run from the bottom.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <string>

#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/readers/hdr_readers.hpp"

namespace wavetex {
namespace {

/// Takes the space or the line end after it too.
double next_number(ByteReader& in) {
  std::string word;
  std::uint8_t letter = in.u8();
  while (letter <= ' ') letter = in.u8();
  for (; letter > ' '; letter = in.u8()) word += static_cast<char>(letter);
  if (letter == '\r' && ByteReader(in).u8() == '\n') in.skip(1);
  const std::optional<double> number = parse_number(word);
  if (!number) fail(ErrorKind::corrupt, "the PFM file is damaged: its header lacks a number");
  return *number;
}

}  // namespace

HdrPicture read_pfm(ByteSpan file) {
  ByteReader in(file, "PFM file");
  const int channels = in.take(2)[1] == 'F' ? 3 : 1;
  const auto width = static_cast<std::int64_t>(std::clamp(next_number(in), 0.0, 1e18));
  const auto height = static_cast<std::int64_t>(std::clamp(next_number(in), 0.0, 1e18));
  const Extent size = checked_extent(width, height);
  const double scale = next_number(in);
  ByteReader values(in.take(size.area() * channels * sizeof(float)), "PFM file");

  HdrPicture picture;
  HdrImage& image = picture.levels.emplace_back(blank_hdr_image(size));
  HalfRounder rounder;
  for (std::int64_t y = height; y-- > 0;) {
    for (HdrTexel& texel : std::span(image.texels).subspan(y * width, width)) {
      for (int c = 0; c < channels; ++c) {
        auto bytes = values.read<std::array<std::uint8_t, sizeof(float)>>();
        if (scale > 0) std::ranges::reverse(bytes);
        texel[c] = rounder(std::bit_cast<float>(bytes));
      }
      if (channels == 1) texel[1] = texel[2] = texel[0];
    }
  }
  // Programs disagree on whether it multiplies or divides.
  if (std::abs(scale) != 1)
    picture.warnings.push_back(fmt::format("its scale of {:.4g} is not applied", std::abs(scale)));
  rounder.add_warning(picture.warnings);
  return picture;
}

}  // namespace wavetex
