#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/study/packing/curve.hpp"

// Sharing one target among maps. It encodes nothing, and is fast enough to follow a slider.

namespace wavetex::app {

struct Target {
  enum class Kind {
    /// At most so many bytes of GPU memory for all maps together, with their mips.
    memory,
    /// At least so many decibels in each map: at level 0 and over the prominent levels, with alpha and
    /// without.
    psnr,
    /// At most this FLIP in each map, at level 0 and over the prominent levels.
    flip
  };
  Kind kind = Kind::memory;
  double value = 0;

  friend bool operator==(const Target&, const Target&) = default;
};

struct Allocation {
  /// One for each curve.
  std::vector<Choice> choices;
  /// For each curve, the first with the same content: most often itself. The sums count only those.
  std::vector<int> stored_as;
  std::size_t gpu_bytes = 0;
  /// The least that the maps can take.
  std::size_t least_bytes = 0;
  std::size_t usual_bytes = 0;
  /// The estimated PSNR of the mean of the maps' errors.
  double mips_psnr = 0;
  /// If not, the choices are the nearest.
  bool meets_target = false;
};

/// For memory, minimises the weighted sum of the maps' errors, by equal slopes on their curves' convex hulls.
/// For a quality, gives each map its smallest choice that should reach it.
[[nodiscard]] Allocation allocate(std::span<const Curve> curves, Target target);

/// By how many decibels the choice should be better than a target of quality; negative if it falls short.
[[nodiscard]] double quality_margin(const Choice& choice, Target target);

/// The point of `Curve::goals` that should just reach a target of quality. Absent if the curve has none.
[[nodiscard]] std::optional<Choice> goal_for(const Curve& curve, Target target);

/// Such as "1.0 MiB of GPU memory", or "at least 42 dB".
[[nodiscard]] std::string target_text(Target target);

}  // namespace wavetex::app
