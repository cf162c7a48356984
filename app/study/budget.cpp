#include "app/study/budget.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/study/tuning.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/hdr_range.hpp"

namespace wavetex::app {
namespace {

/// Colour's PSNR, but a lost alpha counts against it, and the colour in a cut-out's holes does not.
double assured_psnr(const Trial& trial, const LevelQuality& quality) {
  if (trial.loses_alpha) return std::min(quality.psnr, quality.overall_psnr);
  return trial.blackens_holes() ? quality.overall_psnr : quality.psnr;
}

/// In decibels, of the limit that is met worst. Infinite with no limit.
double quality_margin(const Trial& trial, const Budget& budget) {
  double margin = HUGE_VAL;
  for (const LevelQuality& quality : {trial.levels[0], trial.on_screen()}) {
    if (budget.psnr) margin = std::min(margin, psnr_margin(assured_psnr(trial, quality), *budget.psnr));
    if (budget.flip) margin = std::min(margin, flip_margin(quality.flip.value_or(1), *budget.flip));
    if (budget.log_error)
      margin = std::min(margin, flip_margin(quality.log_error.value_or(0), *budget.log_error));
  }
  return margin;
}

/// How far the trial is from the budget, in decibels; 0 if it is within.
double shortfall(const Trial& trial, const Budget& budget) {
  const auto excess = [](std::size_t bytes, std::optional<double> limit) {
    return static_cast<double>(bytes) / std::max(limit.value_or(HUGE_VAL), 1.0);
  };
  const double too_large =
      std::max({1.0, excess(trial.gpu_bytes, budget.gpu_bytes), excess(trial.file_bytes, budget.file_bytes)});
  return decibels_per_doubling * std::log2(too_large) + std::max(0.0, -quality_margin(trial, budget));
}

bool is_better(const Trial& a, const Trial& b, const Budget& budget) {
  if (shortfall(a, budget) != shortfall(b, budget)) return shortfall(a, budget) < shortfall(b, budget);
  if (a.loses_alpha != b.loses_alpha) return b.loses_alpha;
  const auto size = [&](const Trial& trial) {
    return budget.file_bytes && !budget.gpu_bytes ? trial.file_bytes : trial.gpu_bytes;
  };
  const double quality_a = a.on_screen().merit();
  const double quality_b = b.on_screen().merit();
  if (budget.asks_quality() ? size(a) != size(b) : quality_a == quality_b) return size(a) < size(b);
  return quality_a > quality_b;
}

Outcome tuned(ImageView image, const Spec& spec, const Budget& budget, const EncodeOptions& options) {
  if (!budget.asks_quality()) {
    return largest_within(image, spec, budget.gpu_bytes.value_or(HUGE_VAL),
                          budget.file_bytes.value_or(HUGE_VAL), options);
  }
  const QualityGoal goal{.margin = [&](const Trial& trial) { return quality_margin(trial, budget); },
                         .needs_flip = budget.flip.has_value(),
                         .likely_psnr = budget.psnr};
  return smallest_reaching(image, spec, goal, options);
}

std::string quality_text(const Trial& trial, const LevelQuality& quality) {
  if (quality.log_error)
    return quality.log_error == 0 ? "exact" : fmt::format("a log error of {:.4f}", *quality.log_error);
  const auto decibels = [](double psnr) {
    return std::isinf(psnr) ? "exact" : fmt::format("{:.2f} dB", psnr);
  };
  std::string text = decibels(quality.psnr);
  if (trial.fidelity.psnr_with_alpha)
    text += fmt::format(" in colour, {} with alpha", decibels(quality.overall_psnr));
  return quality.flip ? fmt::format("{}, FLIP {:.4f}", text, *quality.flip) : text;
}

}  // namespace

std::string limits_text(const Budget& budget) {
  std::vector<std::string> limits;
  if (budget.gpu_bytes) limits.push_back(byte_count_text(*budget.gpu_bytes) + " of GPU memory");
  if (budget.file_bytes) limits.push_back(byte_count_text(*budget.file_bytes) + " on disk");
  if (budget.psnr) limits.push_back(fmt::format("at least {:.4g} dB", *budget.psnr));
  if (budget.flip) limits.push_back(fmt::format("a FLIP of at most {:.4g}", *budget.flip));
  if (budget.log_error) limits.push_back(fmt::format("a log error of at most {:.4g}", *budget.log_error));
  const std::string_view family = family_names[static_cast<std::size_t>(budget.family)];
  return join(limits, " and ") +
         (budget.family == Family::all ? "" : fmt::format(" among {} formats", family));
}

std::string trial_text(const Trial& trial) {
  std::string text = fmt::format(
      "{}{}: {} of GPU memory and {} on disk {} mips; ", trial.spec.text(),
      trial.loses_alpha ? ", which loses alpha" : "", byte_count_text(static_cast<double>(trial.gpu_bytes)),
      byte_count_text(static_cast<double>(trial.file_bytes)), trial.has_mips() ? "with" : "without");
  text += quality_text(trial, trial.levels[0]);
  if (trial.has_mips())
    text += fmt::format(" at level 0; {} with mips", quality_text(trial, trial.on_screen()));
  if (const std::optional<double> ratio = trial.fill_rate ? trial.fill_rate->ratio_to_bc1 : std::nullopt)
    text += fmt::format("; {:.0f}% of BC1's fill rate", 100 * *ratio);
  return text;
}

bool belongs_to(const Spec& spec, Family family) {
  if (family == Family::all) return true;
  const StandardForm* form = standard_form(spec);
  // Vulkan names a format after its family.
  return form &&
         (family == Family::hardware || form->gpu.name.starts_with(family == Family::bcn ? "BC" : "ASTC"));
}

Verdict best_within(ImageView image, const Budget& budget, std::vector<Spec> candidates,
                    const EncodeOptions& options) {
  const bool hdr = !options.hdr_levels.empty();
  if (hdr && (budget.psnr || budget.flip))
    fail(ErrorKind::usage, "PSNR and FLIP do not measure HDR; give a size, or --max-log-error");
  if (!hdr && budget.log_error)
    fail(ErrorKind::usage, "the log error measures only HDR; give --min-psnr or --max-flip");
  if (candidates.empty()) {
    candidates = suitable_specs(image, options);
    const Alpha alpha = options.description.alpha == Alpha::cutout ? Alpha::cutout : Alpha::opacity;
    if (has_alpha(image))
      std::erase_if(candidates, [alpha](const Spec& spec) { return !holds_alpha(spec, alpha); });
  }
  for (Spec& spec : candidates) spec = hdr ? preferring_hdr(spec) : spec;
  std::erase_if(candidates, [&](const Spec& spec) { return !belongs_to(spec, budget.family); });
  if (candidates.empty()) fail(ErrorKind::usage, "there is no format to try for {}", limits_text(budget));
  EncodeOptions quiet = options;
  quiet.on_progress = nullptr;
  Outcome best;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    Outcome outcome = tuned(image, candidates[i], budget, quiet);
    if (i == 0 || is_better(outcome.trial, best.trial, budget)) best = std::move(outcome);
    if (options.on_progress)
      options.on_progress(static_cast<double>(i + 1) / static_cast<double>(candidates.size()));
  }
  if (!budget.flip) add_flip(best.trial, image, *best.texture, quiet);
  const bool meets_budget = shortfall(best.trial, budget) == 0;
  return {std::move(best), meets_budget};
}

std::string describe_verdict(const Budget& budget, const Verdict& verdict) {
  const std::string limits = limits_text(budget);
  const std::string result = trial_text(verdict.outcome.trial);
  return verdict.meets_budget ? fmt::format("For {}, the best is {}.", limits, result)
                              : fmt::format("No format meets {}. The nearest is {}.", limits, result);
}

}  // namespace wavetex::app
