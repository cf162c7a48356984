// Ranking the 32 partitions of a block by an estimate of their error, from sums alone.

#if defined(WAVETEX_BC6H_RANKING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_BC6H_RANKING_INL
#undef WAVETEX_BC6H_RANKING_INL
#else
#define WAVETEX_BC6H_RANKING_INL
#endif

#include <array>
#include <bit>
#include <cstdint>

#include "codecs/formats/bc6h/block.hpp"
#include "codecs/formats/bc6h/source-inl.hpp"
#include "codecs/formats/bc6h/tuning.hpp"
#include "codecs/formats/bcn/bc7.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::bc6h::HWY_NAMESPACE {

/// Weighted sums over texels of 1; r, g, b; rr, gg, bb; and rg, gb, br.
using Moments = std::array<Float, 10>;

/// The error of a subset about its best line is the sum of the two lesser eigenvalues of its scatter. While
/// they are small, that is the sum of the scatter's principal minors over its trace.
HWY_INLINE Float estimated_error(const Moments& sums) {
  const Float share = 1 / sums[0];
  Colour<3> variance;
  Colour<3> covariance;
  for (std::size_t c = 0; c < 3; ++c) {
    const Float mean = sums[1 + c] * share;
    variance[c] = sums[4 + c] - mean * sums[1 + c];
    covariance[c] = sums[7 + c] - mean * sums[1 + (c + 1) % 3];
  }
  const Float red_green = variance[0] + variance[1];
  const Float trace = red_green + variance[2];
  const Float minors = variance[0] * variance[1] + red_green * variance[2] - dot(covariance, covariance);
  return minors / max(trace, 1e-3F) + index_error_share * trace;
}

/// The N partitions of least estimated error, the best first.
template <std::size_t N>
std::array<Int, N> rank_partitions(const Source& source) {
  // One weight for each channel and one for each texel stand for the 48.
  Colour<3> scale{0, 0, 0};
  for (int i = 0; i < 16; ++i) scale = along(scale, source.weights[i], 1.0F / 16);
  const Float per_weight = 1 / (scale[0] + scale[1] + scale[2]);
  for (Float& channel : scale) channel = sqrt(channel);
  std::array<Moments, 16> texels;
  Moments whole;
  whole.fill(0);
  for (int i = 0; i < 16; ++i) {
    const Float weight = (source.weights[i][0] + source.weights[i][1] + source.weights[i][2]) * per_weight;
    Colour<3> value;
    for (std::size_t c = 0; c < 3; ++c) value[c] = source.values[i][c] * scale[c];
    texels[i][0] = weight;
    for (std::size_t c = 0; c < 3; ++c) {
      texels[i][1 + c] = weight * value[c];
      texels[i][4 + c] = texels[i][1 + c] * value[c];
      texels[i][7 + c] = texels[i][1 + c] * value[(c + 1) % 3];
    }
    for (std::size_t k = 0; k < whole.size(); ++k) whole[k] += texels[i][k];
  }

  // The partition's number takes the place of an error's lowest bits, so that sorting needs only min and max.
  std::array<Int, N> ranks;
  ranks.fill(INT32_MAX);
  const std::int32_t* masks = bcn::bc7_partition_masks().data();
  for (int partition = 0; partition < partition_count; ++partition) {
    auto smaller = static_cast<unsigned>(masks[partition]);
    if (std::popcount(smaller) > 8) smaller ^= 0xFFFF;
    Moments part = texels[std::countr_zero(smaller)];
    for (smaller &= smaller - 1; smaller != 0; smaller &= smaller - 1) {
      const Moments& texel = texels[std::countr_zero(smaller)];
      for (std::size_t k = 0; k < part.size(); ++k) part[k] += texel[k];
    }
    Moments rest;
    for (std::size_t k = 0; k < part.size(); ++k) rest[k] = whole[k] - part[k];
    const Float error = abs(estimated_error(part) + estimated_error(rest));
    Int rank = (bits_of(error) & -partition_count) | partition;
    for (Int& held : ranks) {
      const Int worse = max(held, rank);
      held = min(held, rank);
      rank = worse;
    }
  }
  for (Int& rank : ranks) rank = rank & (partition_count - 1);
  return ranks;
}

}  // namespace wavetex::bc6h::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
