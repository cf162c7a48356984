#include "app/study/headline.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <utility>

#include "codecs/core/fmt.hpp"

namespace wavetex::app {
namespace {

std::string share_text(double share) {
  constexpr auto fractions = std::to_array<std::pair<double, std::string_view>>({{1.0 / 8, "an eighth of"},
                                                                                 {1.0 / 4, "a quarter of"},
                                                                                 {1.0 / 3, "a third of"},
                                                                                 {1.0 / 2, "half of"},
                                                                                 {1, "the same as"},
                                                                                 {2, "twice"}});
  constexpr double near_enough = 0.02;
  for (const auto& fraction : fractions) {
    if (std::abs(share / fraction.first - 1) <= near_enough) return std::string(fraction.second);
  }
  return share > 1 ? fmt::format("{:.{}f} times", share, share < 1.1 ? 2 : 1)
                   : fmt::format("{:.{}f}% of", 100 * share, share < 0.1 ? 1 : 0);
}

std::string quality_text(std::optional<double> own, std::optional<double> other) {
  // About what an eye can tell apart.
  constexpr double alike_decibels = 0.25;
  if (own && std::isinf(*own)) return ", and is exact";
  if (!own || !other || std::isinf(*other)) return "";
  if (std::abs(*own - *other) < alike_decibels) return ", and is as close to the original";
  return *own > *other ? ", and is closer to the original" : ", and is further from the original";
}

}  // namespace

std::string headline(const Standing& first, const Standing& second) {
  const double share =
      static_cast<double>(first.gpu_bytes) / std::max(1.0, static_cast<double>(second.gpu_bytes));
  return fmt::format("{} takes {} {}'s memory{}", first.name, share_text(share), second.name,
                     quality_text(first.quality, second.quality));
}

}  // namespace wavetex::app
