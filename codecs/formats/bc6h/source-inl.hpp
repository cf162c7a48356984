// The texels of a block as the encoder sees them: where they lie on the scale along which BC6H interpolates,
// and how much a miss of each one counts.
//
// That scale is a half's bits, stretched to fill 16. It is a logarithm made of straight pieces, so the log
// error, log2(value + 1/1024), changes along it twice as fast at the start of an octave as at the end, and
// hardly at all in the dark. A channel's weight is the square of that slope.

#if defined(WAVETEX_BC6H_SOURCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_BC6H_SOURCE_INL
#undef WAVETEX_BC6H_SOURCE_INL
#else
#define WAVETEX_BC6H_SOURCE_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

#include "codecs/formats/bc6h/tuning.hpp"
#include "codecs/image/hdr.hpp"
#include "codecs/simd/fit-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::bc6h::HWY_NAMESPACE {

using namespace simd::HWY_NAMESPACE;

/// A block's top left texel.
struct Corner {
  int x;
  int y;
};

HWY_INLINE Float with_sign_of(Float magnitude, Float sign) {
  return from_bits(bits_of(magnitude) ^ (bits_of(sign) & INT32_MIN));
}

/// The square of 2^exponent / (light + black_level), which is the slope of the log error, to within a fifth.
/// A float's bits are nearly its logarithm, so their difference divides, and doubling that squares.
HWY_INLINE Float weight_of(Int half) {
  // A subnormal half comes out up to 2^-15 too bright, which is nothing beside `black_level`.
  const Int light = (half << 13) + ((127 - 15) << 23);
  const Int slope = (light & 0x7F800000) - bits_of(from_bits(light) + black_level);
  return from_bits(bits_of(1.0F) + slope + slope);
}

struct Source {
  bool is_signed;
  /// The first texel, from which `values` are offsets, so that their sums of squares keep their precision.
  Colour<3> origin;
  Block<3> values;
  Block<3> weights;

  /// Lanes beyond the last of `corners` repeat it.
  Source(const HdrImage& image, std::span<const Corner> corners, bool with_sign) : is_signed(with_sign) {
    // Two texels are four words, which one interleaved load takes apart.
    std::array<std::array<std::array<std::uint64_t, 2>, lanes>, 8> pairs;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const Corner corner = corners[std::min(lane, corners.size() - 1)];
      for (std::size_t y = 0; y < 4; ++y) {
        const HdrTexel* row =
            &image.texels[std::min<std::size_t>(corner.y + y, image.size.height - 1) * image.size.width];
        if (corner.x + 4 <= image.size.width) {
          std::memcpy(&pairs[2 * y][lane], row + corner.x, 2 * sizeof(HdrTexel));
          std::memcpy(&pairs[2 * y + 1][lane], row + corner.x + 2, 2 * sizeof(HdrTexel));
          continue;
        }
        for (int x = 0; x < 4; ++x)
          pairs[2 * y + x / 2][lane][x % 2] =
              std::bit_cast<std::uint64_t>(row[std::min(corner.x + x, image.size.width - 1)]);
      }
    }
    std::array<std::array<Int, 16>, 2> words;
    for (std::size_t i = 0; i < 16; i += 2) {
      hn::LoadInterleaved4(IntTag(), reinterpret_cast<const std::int32_t*>(pairs[i / 2].data()),
                           words[0][i].raw, words[1][i].raw, words[0][i + 1].raw, words[1][i + 1].raw);
    }
    for (std::size_t c = 0; c < 3; ++c) {
      const int shift = c == 1 ? 0 : 16;
      is_signed ? take_channel<true>(c, words[c / 2], shift) : take_channel<false>(c, words[c / 2], shift);
    }
  }

 private:
  /// `shift` brings the channel's half to the top of each word.
  template <bool Signed>
  HWY_INLINE void take_channel(std::size_t c, const std::array<Int, 16>& words, int shift) {
    Float first = 0;
    Float heaviest = 0;
    for (int i = 0; i < 16; ++i) {
      const Int word = words[i] << shift;
      const Int half = Signed ? (word >> 16) & 0x7FFF : max(shift_signed(word, 16), 0);
      // The decoder rounds toward zero, so aim at the middle of the values that give this half.
      Float value = (to_float(half) + 0.5F) * scale_per_half(Signed);
      if constexpr (Signed) value = select(half == Int(0), Float(0), with_sign_of(value, from_bits(word)));
      if (i == 0) first = value;
      values[i][c] = value - first;
      weights[i][c] = weight_of(half);
      heaviest = max(heaviest, weights[i][c]);
    }
    origin[c] = first;
    const Float least = heaviest * least_weight_share;
    for (int i = 0; i < 16; ++i) weights[i][c] = max(weights[i][c], least);
  }
};

}  // namespace wavetex::bc6h::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
