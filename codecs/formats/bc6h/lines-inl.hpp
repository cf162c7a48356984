// Weighted least squares for the lines of a block of one or two subsets: indices for given endpoints, and
// endpoints for given indices.

#if defined(WAVETEX_BC6H_LINES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef WAVETEX_BC6H_LINES_INL
#undef WAVETEX_BC6H_LINES_INL
#else
#define WAVETEX_BC6H_LINES_INL
#endif

#include <algorithm>
#include <array>
#include <cstdint>

#include "codecs/formats/bc6h/block.hpp"
#include "codecs/formats/bc6h/source-inl.hpp"
#include "codecs/formats/bcn/bc7.hpp"
#include "codecs/simd/partition-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace wavetex::bc6h::HWY_NAMESPACE {

template <std::size_t N>
using Lines = std::array<Line<3>, N>;

/// How a block's texels are shared among N subsets. Each subset has an anchor, a texel whose index has no top
/// bit, and so lies nearer to end `a`. The first subset's is texel 0.
template <std::size_t N>
struct Shape;

template <>
struct Shape<1> {
  static constexpr float last_index = 15;
};

template <>
struct Shape<2> {
  static constexpr float last_index = 7;
  Int partition;
  Int mask;
  Subset second;
  /// Texel 2, 8 or 15.
  Int anchor;

  HWY_INLINE explicit Shape(Int number)
      : partition(number),
        mask(gather(bcn::bc7_partition_masks().data(), number)),
        second(mask),
        anchor(gather(anchors().data(), number)) {}

 private:
  static const std::array<std::int32_t, partition_count>& anchors() {
    static const auto words = [] {
      std::array<std::int32_t, partition_count> all{};
      std::copy_n(bcn::bc7_anchors().begin(), all.size(), all.begin());
      return all;
    }();
    return words;
  }
};

/// The share of end `b` that the decoder gives an index: a whole number of 64ths.
template <std::size_t N>
HWY_INLINE Float place_of(Float index) {
  return round(index * (64 / Shape<N>::last_index)) * (1.0F / 64);
}

/// The stretch of a subset's principal axis, turned so that `anchor` lies in its first half.
template <class Part>
HWY_INLINE Line<3> turned_span(const Source& source, const Spread<3>& spread, const Part& part,
                               const Colour<3>& anchor) {
  const Line<3> span = span_of(source.values, spread.mean, principal_axis(spread, 1), part);
  return select(distance_squared(anchor, span.b) < distance_squared(anchor, span.a), {span.b, span.a}, span);
}

/// A first guess, without the weights.
HWY_INLINE Steps first_indices(const Source& source, const Shape<2>& shape, const Spread<3>& whole) {
  const Block<3>& values = source.values;
  const Spread<3> spread = spread_of(values, shape.second);
  const Colour<3> anchor =
      select(shape.anchor == Int(2), values[2], select(shape.anchor == Int(8), values[8], values[15]));
  const Ruler<3> first(turned_span(source, remainder(whole, spread), Subset(shape.mask ^ 0xFFFF), values[0]),
                       Shape<2>::last_index);
  const Ruler<3> second(turned_span(source, spread, shape.second, anchor), Shape<2>::last_index);
  Steps indices;
  for (int i = 0; i < 16; ++i) {
    const Float place = shape.second.pick(i, dot(values[i], second.gradient) - second.origin,
                                          dot(values[i], first.gradient) - first.origin);
    indices[i] = round(clamp(place, 0, Shape<2>::last_index));
  }
  return indices;
}

/// Gives each texel its index of least weighted error, and returns each subset's sum of those errors.
template <std::size_t N>
std::array<Float, N> choose_indices(const Source& source, const Shape<N>& shape, const Lines<N>& lines,
                                    Steps& indices) {
  constexpr float last = Shape<N>::last_index;
  constexpr float last_of_anchor = (last - 1) / 2;
  std::array<Colour<3>, N> spans;
  for (std::size_t s = 0; s < N; ++s) spans[s] = difference(lines[s].b, lines[s].a);
  std::array<Float, N> errors;
  errors.fill(0);
  for (int i = 0; i < 16; ++i) {
    Colour<3> start = lines[0].a;
    Colour<3> span = spans[0];
    Float most = i == 0 ? last_of_anchor : last;
    if constexpr (N == 2) {
      start = select(shape.second.holds[i], lines[1].a, start);
      span = select(shape.second.holds[i], spans[1], span);
      most = select(shape.anchor == Int(i), last_of_anchor, most);
    }
    const Colour<3>& weights = source.weights[i];
    const Colour<3> offset = difference(source.values[i], start);
    const Colour<3> weighted{weights[0] * span[0], weights[1] * span[1], weights[2] * span[2]};
    indices[i] = round(clamp(last * dot(weighted, offset) / max(dot(weighted, span), 1e-9F), 0, most));
    const Colour<3> miss = along(offset, span, -place_of<N>(indices[i]));
    const Float error = dot(weights, {squared(miss[0]), squared(miss[1]), squared(miss[2])});
    if constexpr (N == 2) {
      errors[0] += shape.second.pick(i, 0, error);
      errors[1] += shape.second.pick(i, error);
    } else {
      errors[0] += error;
    }
  }
  return errors;
}

/// The best lines for fixed indices, before their ends are rounded.
template <std::size_t N>
struct IdealLines {
  Lines<N> lines;
  /// For each channel, how far the best `b` moves back when `a` is moved on by 1.
  std::array<Colour<3>, N> coupling;
};

/// The weighted sums of one channel's normal equations.
struct NormalSums {
  Float weight;
  Float place;
  Float place_squared;
  Float value;
  Float product;

  HWY_INLINE void add(Float texel_weight, Float texel_place, Float texel_value) {
    const Float weighted_place = texel_weight * texel_place;
    weight += texel_weight;
    place += weighted_place;
    place_squared += weighted_place * texel_place;
    value += texel_weight * texel_value;
    product += weighted_place * texel_value;
  }
};

template <std::size_t N>
IdealLines<N> fit_lines(const Source& source, const Shape<N>& shape, const Steps& indices) {
  Steps places;
  for (int i = 0; i < 16; ++i) places[i] = place_of<N>(indices[i]);
  IdealLines<N> ideal;
  for (std::size_t s = 0; s < N; ++s) {
    for (std::size_t c = 0; c < 3; ++c) {
      NormalSums sums{0, 0, 0, 0, 0};
      HWY_UNROLL(4)
      for (int i = 0; i < 16; ++i) {
        Float weight = source.weights[i][c];
        if constexpr (N == 2)
          weight = s == 1 ? shape.second.pick(i, weight) : shape.second.pick(i, 0, weight);
        sums.add(weight, places[i], source.values[i][c]);
      }
      const Float share = 1 / sums.weight;
      const Float mean_place = sums.place * share;
      const Float spread = sums.place_squared - sums.place * mean_place;
      // Where all indices are equal, the line shrinks to the mean.
      const Float least_spread = sums.weight * 1e-5F;
      const Float slope = select(spread > least_spread,
                                 (sums.product - sums.value * mean_place) / max(spread, least_spread), 0);
      ideal.lines[s].a[c] = sums.value * share - slope * mean_place;
      ideal.lines[s].b[c] = ideal.lines[s].a[c] + slope;
      ideal.coupling[s][c] =
          min((sums.place - sums.place_squared) / max(sums.place_squared, least_spread), 1);
    }
  }
  return ideal;
}

}  // namespace wavetex::bc6h::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
