#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "app/study/trial.hpp"

// Choosing among formats.

namespace wavetex::app {

/// `hardware` is what a graphics API takes as it is, with no decoder of ours.
enum class Family { all, hardware, bcn, astc };

inline constexpr std::array<std::string_view, 4> family_names{"all", "hardware", "bcn", "astc"};

[[nodiscard]] bool belongs_to(const Spec& spec, Family family);

/// Any limit may be absent. Where there are mips, the sizes count them, and a quality must hold both for
/// level 0 and for the levels on screen.
struct Budget {
  std::optional<double> gpu_bytes;
  std::optional<double> file_bytes;
  std::optional<double> psnr;
  std::optional<double> flip;
  Family family = Family::all;
  /// For HDR, in place of `psnr` and `flip`.
  std::optional<double> log_error{};

  [[nodiscard]] bool asks_quality() const { return psnr || flip || log_error; }
  [[nodiscard]] bool empty() const { return !gpu_bytes && !file_bytes && !asks_quality(); }
};

struct Verdict {
  /// With its FLIP.
  Outcome outcome;
  /// If not, nothing does, and the outcome is the nearest.
  bool meets_budget = false;
};

/// Tunes each candidate of the budget's family (by default, every suitable format). Of those within the
/// budget, gives the smallest if a quality was asked for, and otherwise the best on screen. One that keeps
/// alpha beats any that loses it. Throws Error{usage} if no candidate is of the family, or if the budget's
/// measure is not the picture's.
[[nodiscard]] Verdict best_within(ImageView image, const Budget& budget, std::vector<Spec> candidates,
                                  const EncodeOptions& options);

/// Such as "1.0 MiB of GPU memory among bcn formats".
[[nodiscard]] std::string limits_text(const Budget& budget);
/// Its format, sizes and quality.
[[nodiscard]] std::string trial_text(const Trial& trial);

/// Names the pick, or says that there is none and names the nearest result.
[[nodiscard]] std::string describe_verdict(const Budget& budget, const Verdict& verdict);

}  // namespace wavetex::app
