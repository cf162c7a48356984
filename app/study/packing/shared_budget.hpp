#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/study/budget.hpp"

// A budget of `compare` for a material or a model: its sizes are for all the maps together.

namespace wavetex::app {

struct SharedVerdict {
  /// For each image. Absent if no format that is allowed can hold it.
  std::vector<std::optional<Verdict>> shares;
  /// For each image, the first that has the same texture. The total counts only those.
  std::vector<int> stored_as;
  std::size_t gpu_bytes = 0;
  /// Says what the total is, and whether it meets the budget.
  std::string sentence;
  /// Why each absent one is.
  std::vector<std::string> errors;
};

/// Limits of size alone are shared out as `pack` does it, with mips. With a quality, each map gets the
/// smallest format that reaches it, with mips or not, and the sizes then limit their sum.
[[nodiscard]] SharedVerdict share_budget(const Subject& subject, const Budget& budget,
                                         const std::vector<Spec>& candidates, bool mips);

}  // namespace wavetex::app
