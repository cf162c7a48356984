#pragma once

#include <cstdint>

// The sRGB transfer function, with the same bits on every processor.

namespace wavetex {

/// Both run from 0 to 1.
[[nodiscard]] double srgb_to_linear(double x);

/// The nearest 8-bit level. Values are clipped, and NaN gives 0.
[[nodiscard]] std::uint8_t srgb_byte(double linear);

}  // namespace wavetex
