// A quantiser that spanned every value would spend most of its codes on a few outliers, and band the rest:
// in a colour channel, that is a mottle of hues on grey. So its ends are placed for the least sum of the two
// errors, from clipping beyond them and from rounding between them. The details mend what is clipped.

#include "codecs/formats/adaptive/base.hpp"

#include <algorithm>
#include <cmath>

#include "codecs/core/maths.hpp"

namespace wavetex::adaptive {
namespace {

/// A quantiser's ends lie on the edges of so many bins, which span the values.
constexpr int bins = 64;
/// Each end is placed given the other, this many times.
constexpr int passes = 3;
/// Neighbours are clipped alike, and where their hats overlap the errors add: (3/2)^2 times at most.
constexpr double clipping_weight = 2;
/// A flat channel still needs a step to divide by.
constexpr float least_step = 1e-4F;

/// Of some values, measured in bins.
struct Moments {
  double count = 0;
  double sum = 0;
  double squares = 0;

  [[nodiscard]] double error_around(double centre) const {
    return squares - 2 * centre * sum + square(centre) * count;
  }
};

}  // namespace

BaseSurvey survey_base(std::span<const float> values) {
  const auto [lowest, highest] = std::ranges::minmax(values);
  const double bin_width = std::max(highest - lowest, least_step) / bins;
  // First of the bin below each edge, and then of all bins below it.
  std::array<Moments, bins + 1> below{};
  for (const float value : values) {
    const double position = (value - lowest) / bin_width;
    Moments& bin = below[1 + std::min(static_cast<int>(position), bins - 1)];
    bin = {bin.count + 1, bin.sum + position, bin.squares + square(position)};
  }
  for (int i = 1; i <= bins; ++i) {
    const Moments& before = below[i - 1];
    below[i] = {below[i].count + before.count, below[i].sum + before.sum, below[i].squares + before.squares};
  }
  const Moments& all = below[bins];
  const auto quantiser = [&, lowest = lowest](double first, double step, double error) {
    return BaseQuantiser{static_cast<float>(lowest + first * bin_width),
                         std::max(static_cast<float>(step * bin_width), least_step),
                         static_cast<float>(error * square(bin_width) / all.count)};
  };

  BaseSurvey survey{
      quantiser(all.sum / all.count, 0, clipping_weight * all.error_around(all.sum / all.count))};
  for (int width = 1; width <= max_base_width; ++width) {
    const double steps = (1 << width) - 1;
    const auto error_of = [&](int first, int last) {
      const double clipping =
          below[first].error_around(first) + all.error_around(last) - below[last].error_around(last);
      return clipping_weight * clipping +
             (below[last].count - below[first].count) * square((last - first) / steps) / 12;
    };
    int first = 0;
    int last = bins;
    double least = error_of(first, last);
    const auto try_range = [&](int low, int high) {
      const double error = error_of(low, high);
      if (error >= least) return;
      least = error;
      first = low;
      last = high;
    };
    // Each end moves in turn. Once the upper one stays, so will the lower.
    for (int pass = 0, last_before = -1; pass < passes && last != last_before; ++pass) {
      last_before = last;
      for (int edge = 0; edge < last; ++edge) try_range(edge, last);
      for (int edge = bins; edge > first; --edge) try_range(first, edge);
    }
    survey[width] = quantiser(first, (last - first) / steps, least);
  }
  return survey;
}

BaseQuantiser with_value(BaseQuantiser quantiser, int width, float value) {
  const auto last = static_cast<float>((1 << width) - 1);
  const float top = quantiser.first + last * quantiser.step;
  // Moving a range to reach the value would clip its other end, and no detail mends a base point's own texel.
  if (width > 0 && (value < quantiser.first || value > top)) {
    quantiser.first = std::min(quantiser.first, value);
    quantiser.step = (std::max(top, value) - quantiser.first) / last;
  }
  const float code = std::clamp(std::floor((value - quantiser.first) / quantiser.step + 0.5F), 0.0F, last);
  quantiser.first = value - quantiser.step * code;
  return quantiser;
}

BaseWidths allocate_base(const std::array<BaseSurvey, max_channels>& surveys, float lambda, int most_bits) {
  BaseWidths widths{};
  for (int left = most_bits; left > 0; --left) {
    // A first bit may be worth little but for those after it, so each channel bids its steepest chord.
    int winner = -1;
    float steepest = lambda;
    for (int c = 0; c < max_channels; ++c) {
      for (int more = 1; more <= std::min(left, max_base_width - widths[c]); ++more) {
        const float slope =
            (surveys[c][widths[c]].error - surveys[c][widths[c] + more].error) / static_cast<float>(more);
        if (slope > steepest) winner = c;
        steepest = std::max(steepest, slope);
      }
    }
    if (winner < 0) break;
    ++widths[winner];
  }
  return widths;
}

}  // namespace wavetex::adaptive
