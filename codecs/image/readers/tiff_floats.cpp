#include "codecs/image/readers/tiff_floats.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

#include "codecs/core/bytes.hpp"
#include "codecs/image/readers/hdr_readers.hpp"
#include "codecs/image/readers/texels.hpp"

namespace wavetex {
namespace {

/// Photoshop's, from its TIFF Technical Note 3: a sign, 7 bits of exponent and 16 of fraction.
double from_24_bits(std::uint32_t word) {
  constexpr int fraction_bits = 16;
  constexpr int highest_exponent = 127;
  constexpr int bias = 63;
  const int exponent = static_cast<int>(word >> fraction_bits) & highest_exponent;
  const double fraction = std::ldexp(word & 0xFFFF, -fraction_bits);
  const double special = fraction == 0 ? HUGE_VAL : std::numeric_limits<double>::quiet_NaN();
  const double magnitude = exponent == highest_exponent ? special
                           : exponent == 0              ? std::ldexp(fraction, 1 - bias)
                                                        : std::ldexp(1 + fraction, exponent - bias);
  return word >> 23 != 0 ? -magnitude : magnitude;
}

double value_in(ByteSpan row, std::size_t index, int bits) {
  const ByteSpan bytes = row.subspan(index * bits / 8, bits / 8);
  switch (bits) {
    case 16: return to_float(load<Half>(bytes.data()));
    case 24: return from_24_bits(little_endian(bytes));
    case 32: return load<float>(bytes.data());
    default: return load<double>(bytes.data());
  }
}

}  // namespace

void TiffFloats::convert_row(std::span<const ByteSpan> rows, std::span<HdrTexel> texels) const {
  HalfRounder& round = *rounder;
  for (std::size_t x = 0; x < texels.size(); ++x) {
    const auto sample = [&](int s) {
      return planar ? value_in(rows[s], x, bits) : value_in(rows[0], x * count + s, bits);
    };
    HdrTexel& texel = texels[x];
    if (model == Model::rgb) {
      const std::array stored{sample(0), sample(1), sample(2)};
      const std::array light = is_xyz ? rgb_from_xyz(stored) : stored;
      texel = {round(light[0]), round(light[1]), round(light[2])};
    } else {
      texel.fill(round(model == Model::inverted_grey ? 1 - sample(0) : sample(0)));
    }
    texel[3] = alpha ? round(sample(*alpha)) : half_one;
  }
}

}  // namespace wavetex
