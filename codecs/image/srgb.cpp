#include "codecs/image/srgb.hpp"

#include <algorithm>
#include <array>

#include "codecs/core/maths.hpp"

namespace wavetex {
namespace {

/// x^2.4 from basic arithmetic alone, since std::pow rounds differently from library to library.
double power_2_4(double x) {
  double root = 1;  // Newton's method for the fifth root of x^2.
  for (int i = 0; i < 40; ++i) root = (4 * root + x * x / square(square(root))) / 5;
  return x * x * root;
}

}  // namespace

double srgb_to_linear(double x) { return x <= 0.04045 ? x / 12.92 : power_2_4((x + 0.055) / 1.055); }

std::uint8_t srgb_byte(double linear) {
  static const auto midpoints = [] {
    std::array<double, 255> between{};
    for (int level = 0; level < 255; ++level) between[level] = srgb_to_linear((level + 0.5) / 255);
    return between;
  }();
  return static_cast<std::uint8_t>(std::ranges::lower_bound(midpoints, linear) - midpoints.begin());
}

}  // namespace wavetex
