#pragma once

#include <cstddef>
#include <optional>
#include <string>

namespace wavetex::app {

/// What one side of a comparison comes to.
struct Standing {
  /// As a sentence would name it, such as "BC1" or "the original".
  std::string name;
  std::size_t gpu_bytes = 0;
  /// In decibels. Infinite if it is exact, and absent if it is unknown.
  std::optional<double> quality;
};

/// Such as "adaptive takes half of BC1's memory, and is closer to the original".
[[nodiscard]] std::string headline(const Standing& first, const Standing& second);

}  // namespace wavetex::app
