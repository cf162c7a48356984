#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "codecs/formats/adaptive/layout.hpp"

// The base's quantisers. Each channel has one, uniform, for the whole level.

namespace wavetex::adaptive {

struct BaseQuantiser {
  /// The value of code 0.
  float first = 0;
  float step = 0;
  /// What it is expected to lose, as a mean squared error.
  float error = 0;
};

/// A channel's best quantiser of each width. All zeros for a channel that the level lacks.
using BaseSurvey = std::array<BaseQuantiser, max_base_width + 1>;
using BaseWidths = std::array<std::uint8_t, max_channels>;

[[nodiscard]] BaseSurvey survey_base(std::span<const float> values);

/// The nearest quantiser of that width that has `value` among its own.
[[nodiscard]] BaseQuantiser with_value(BaseQuantiser quantiser, int width, float value);

/// Gives out up to `most_bits`, each where it removes the most error, while that is more than `lambda`.
[[nodiscard]] BaseWidths allocate_base(const std::array<BaseSurvey, max_channels>& surveys, float lambda,
                                       int most_bits);

}  // namespace wavetex::adaptive
