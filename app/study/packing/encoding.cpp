#include "app/study/packing/encoding.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "app/study/full_size.hpp"
#include "app/study/packing/storing.hpp"
#include "app/study/tuning.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {
namespace {

/// An outcome with its warnings, which are of use only if it is the one that is kept.
struct Attempt {
  Outcome outcome;
  std::vector<std::string> warnings;

  [[nodiscard]] std::size_t bytes() const { return outcome.trial.gpu_bytes; }
};

Attempt attempt(const SourceImage& map, const Choice& choice, EncodeOptions options) {
  Attempt result;
  options.on_warning = [&result](const std::string& message) { result.warnings.push_back(message); };
  result.outcome = encode_choice(map, choice, options);
  return result;
}

Attempt encode_within(const SourceImage& map, const Curve& curve, Choice choice,
                      const EncodeOptions& options) {
  const std::size_t allowed = choice.gpu_bytes;
  for (int misses = 0;; ++misses) {
    Attempt result = attempt(map, choice, options);
    if (result.bytes() <= allowed) return result;
    const Extent size = level_extent(curve.size, choice.dropped_levels);
    if (has_free_rate(choice.spec)) {
      const std::size_t expected = expected_bytes(choice.spec, size);
      const std::size_t cut = std::min(expected, (result.bytes() - allowed) << std::min(misses, 16));
      const Spec lower = with_rate_within(choice.spec, size, expected - cut);
      if (std::exchange(choice.spec, lower) != lower) continue;
    }
    // Its size was only an estimate, and it has no lower rate. The best of the other formats takes its place.
    const Choice* best = nullptr;
    for (const Choice& other : curve.choices) {
      const bool is_sure =
          format_of(other.spec).layout || (has_free_rate(other.spec) && !has_free_rate(choice.spec));
      if (is_sure && other.gpu_bytes <= allowed && (!best || other.error < best->error)) best = &other;
    }
    if (best) {
      choice = *best;
    } else if (size.area() > 1) {
      ++choice.dropped_levels;
    } else {
      return result;
    }
  }
}

/// Finds the smallest texture that reaches a quality. The curve says what to try, and each measurement
/// corrects the estimates of its format's other choices.
class QualitySearch {
 public:
  QualitySearch(Target target, const SourceImage& map, const Curve& curve, const EncodeOptions& options)
      : target_(target), map_(map), curve_(curve), options_(options) {}

  [[nodiscard]] Attempt run(const Choice& first) && {
    if (first.spec.given("psnr") && has_free_rate(first.spec)) {
      search_goal(first);
    } else {
      try_choice(first);
    }
    for (;;) {
      const std::optional<Choice> goal = has_tried_goal_ ? std::nullopt : goal_for(curve_, target_);
      const Choice* next = next_choice();
      if (goal && (!has_reached() || goal->gpu_bytes < best_->bytes()) &&
          (!next || goal->gpu_bytes < next->gpu_bytes)) {
        search_goal(*goal);
      } else if (next) {
        try_choice(*next);
      } else {
        return std::move(*best_);
      }
    }
  }

 private:
  /// A choice that seems to fall short by less than this is worth an encode.
  static constexpr double hopeful_decibels = 0.5;
  /// An exact result's margin is infinite.
  static constexpr double widest_margin = 100;

  [[nodiscard]] bool has_reached() const { return best_ && best_margin_ >= 0; }

  [[nodiscard]] double estimated_margin(const Choice& choice) const {
    return std::min(quality_margin(choice, target_), widest_margin);
  }

  /// The smallest that may reach the target and improve on the best. If there is none and nothing has reached
  /// it, the one that should come nearest.
  [[nodiscard]] const Choice* next_choice() const {
    const Choice* nearest = nullptr;
    double nearest_margin = best_margin_;
    for (const Choice& choice : curve_.choices) {
      if (has_reached() && choice.gpu_bytes >= best_->bytes()) break;
      if ((has_free_rate(choice.spec) && !curve_.goals.empty()) ||
          std::ranges::any_of(tried_, [&](const Choice& old) { return old.stores_like(choice); }))
        continue;
      const auto correction = corrections_.find({choice.spec.name(), choice.dropped_levels});
      const double margin =
          estimated_margin(choice) + (correction == corrections_.end() ? 0 : correction->second);
      if (margin >= -hopeful_decibels) return &choice;
      if (margin <= nearest_margin) continue;
      nearest = &choice;
      nearest_margin = margin;
    }
    return nearest;
  }

  double try_choice(const Choice& choice) {
    Attempt result = attempt(map_, choice, options_);
    if (target_.kind == Target::Kind::flip)
      add_flip(result.outcome.trial, map_.image, *result.outcome.texture,
               map_.described({.stop = options_.stop}));
    const double margin = std::min(quality_margin(result.outcome.trial, target_), widest_margin);
    tried_.push_back(choice);
    if (margin < widest_margin && estimated_margin(choice) < widest_margin)
      corrections_[{choice.spec.name(), choice.dropped_levels}] = margin - estimated_margin(choice);
    if (!best_ || (has_reached() ? margin >= 0 && result.bytes() < best_->bytes() : margin > best_margin_)) {
      best_ = std::move(result);
      best_margin_ = margin;
    }
    return margin;
  }

  /// The format aims at a PSNR of colour. That is moved until the target just holds, which may be of alpha
  /// too, or of FLIP.
  void search_goal(Choice goal) {
    constexpr int most_tries = 6;
    constexpr double accepted_margin = 0.4;
    constexpr double longest_stride = 10;
    // A decibel of PSNR is about 0.7 of FLIP's.
    const double gain = target_.kind == Target::Kind::flip ? 1.4 : 1;
    const Parameter& control = format_of(goal.spec).parameter("psnr");
    has_tried_goal_ = true;
    double failing = -HUGE_VAL;
    double reaching = HUGE_VAL;
    for (int tries = 0; tries < most_tries; ++tries) {
      const double asked = goal.spec.number("psnr");
      const double margin = try_choice(goal);
      if (margin >= 0 && (margin <= accepted_margin || target_.kind == Target::Kind::psnr)) return;
      (margin >= 0 ? reaching : failing) = asked;
      double next = asked + std::clamp(gain * (accepted_margin / 2 - margin) * (1 + tries / 2),
                                       -longest_stride, longest_stride);
      if (next <= failing || next >= reaching) next = (failing + reaching) / 2;
      next = std::clamp(std::round(100 * next) / 100, control.min, control.max);
      if (next == failing || next == reaching) return;
      goal.spec = goal.spec.with("psnr", fmt::format("{}", next));
    }
  }

  Target target_;
  const SourceImage& map_;
  const Curve& curve_;
  const EncodeOptions& options_;
  std::vector<Choice> tried_;
  bool has_tried_goal_ = false;
  /// Measured margin less estimated, by format and dropped levels.
  std::map<std::pair<std::string, int>, double> corrections_;
  std::optional<Attempt> best_;
  double best_margin_ = -HUGE_VAL;
};

}  // namespace

Outcome encode_choice(const SourceImage& map, const Choice& choice, const EncodeOptions& options) {
  const Stopwatch watch;
  const auto texture = std::make_shared<const Texture>(store_map(map, choice, options));
  const double seconds = watch.seconds();
  return {measure_trial(map.image, *texture, decode_as_level(*texture, map.image.size()), seconds,
                        map.described({.mips = true, .stop = options.stop})),
          texture};
}

Outcome encode_for(Target target, const SourceImage& map, const Curve& curve, const Choice& choice,
                   const EncodeOptions& options) {
  if (curve.is_pinned) return encode_choice(map, choice, options);
  Attempt result = target.kind == Target::Kind::memory
                       ? encode_within(map, curve, choice, options)
                       : QualitySearch(target, map, curve, options).run(choice);
  for (const std::string& warning : result.warnings) Job(options).warn(warning);
  return std::move(result.outcome);
}

double quality_margin(const Trial& trial, Target target) {
  if (target.kind == Target::Kind::flip) return quality_margin(measured_choice(trial), target);
  return psnr_margin(std::min(assured_psnr(trial.levels[0], trial.description),
                              assured_psnr(trial.on_screen(), trial.description)),
                     target.value);
}

}  // namespace wavetex::app
