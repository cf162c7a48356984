#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "app/study/budget.hpp"

// What a map could be stored as: its curve of error against GPU memory. Every texture has mips.

namespace wavetex::app {

/// One way to store a map. Its figures are estimates, but for a block format's size.
struct Choice {
  Spec spec;
  /// How many of the top mips are left out. Errors are still against the whole original.
  int dropped_levels = 0;
  /// Where a format of one or two channels finds the map's four.
  Swizzle swizzle = no_swizzle;
  std::size_t gpu_bytes = 0;
  /// The mean squared error over the prominent levels, in 8-bit levels, with alpha. Allocation minimises it.
  double error = 0;
  /// The same of level 0.
  double first_error = 0;
  /// The worse of level 0's and the prominent levels'. Absent unless the survey was asked for it.
  std::optional<double> flip{};

  /// Whether the two would be encoded alike.
  [[nodiscard]] bool stores_like(const Choice& other) const {
    return spec == other.spec && dropped_levels == other.dropped_levels && swizzle == other.swizzle;
  }
};

struct Curve {
  Extent size;
  /// Equal for maps with the same texels and description, which are stored once. 0 equals no other.
  std::uint64_t content = 0;
  /// By size. Never empty.
  std::vector<Choice> choices;
  /// Settings that aim at one PSNR in every level, by size. They serve a target of quality.
  std::vector<Choice> goals{};
  /// What the map takes as BC7, or as BC5 if it is normals, or as BC4 if it is grey data.
  std::size_t usual_bytes = 0;
  /// Whether its one choice is the user's, which no target changes.
  bool is_pinned = false;
  /// What its error counts for beside other maps', in a budget.
  double weight = 1;
  /// See `spot_samples`. Empty unless the map was surveyed.
  Image spots{};
};

struct SurveyOptions {
  Family family = Family::all;
  /// Needed for a target in FLIP.
  bool flip = false;
  /// Once triggered, the survey soon throws Error{cancelled}.
  std::stop_token stop{};
  /// If there are any, only these formats are tried, with their parameters but at any rate.
  std::vector<Spec> specs{};
};

/// Takes a small share of the time of one encode. Throws Error{unsupported} if no format of the family can
/// hold the map, such as one that is HDR.
[[nodiscard]] Curve survey_map(const SourceImage& map, const SurveyOptions& options = {});

/// The curve of a map that stays as it was encoded in this trial, which has mips.
[[nodiscard]] Curve pinned_curve(const Trial& trial);
/// The same before it is encoded: `surveyed`, with only this spec, at the size that the spec should take.
[[nodiscard]] Curve pinned_curve(const Curve& surveyed, const Spec& spec);

/// A choice with a trial's own figures. It has no dropped levels and no swizzle.
[[nodiscard]] Choice measured_choice(const Trial& trial);

/// The worse of the PSNR with alpha and without. A cut-out goes by its colour: one texel in 15,000 on the
/// wrong side of the alpha test would make 42 dB.
[[nodiscard]] double assured_psnr(const LevelQuality& quality, const Description& description);
/// The reverse of `psnr_from_mse`.
[[nodiscard]] double error_of_psnr(double decibels);

[[nodiscard]] std::uint64_t content_hash(const SourceImage& map);
/// `Curve::usual_bytes`.
[[nodiscard]] std::size_t usual_bytes(const SourceImage& map);

}  // namespace wavetex::app
