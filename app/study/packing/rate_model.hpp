#pragma once

#include <array>

#include "codecs/image/hidden_colour.hpp"

// What a variable-rate wavelet format should make of one level, without encoding it.

namespace wavetex::app {

struct RatePoint {
  double bytes = 0;
  /// The mean over texels and channels of the squared error, in 8-bit levels.
  double error = 0;
};

class RateModel {
 public:
  /// Lambda is the squared error that a bit must remove to be worth storing. Step s has lambda 2^(s / 2 - 7).
  static constexpr int steps_per_octave = 2;
  static constexpr int steps = 24 * steps_per_octave;

  /// Looks at a few hundred thousand texels at most.
  RateModel(ImageView level, const Visibility& visibility);

  /// Any step beyond the ends gives the nearest.
  [[nodiscard]] RatePoint at(int step) const;
  /// The fewest bytes with at most this error, or the most that are of use.
  [[nodiscard]] double bytes_for(double error) const;

 private:
  std::array<RatePoint, steps> points_{};
};

}  // namespace wavetex::app
