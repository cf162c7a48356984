// The sum of the errors is least when a byte buys as much of it in every map (Shoham and Gersho, 1988). So
// every map starts at its smallest choice, and the steps along the curves' convex hulls are taken from the
// steepest down, while they fit. Hulls are coarse, so two more passes spend what is left: one takes any
// choice that fits, and the last raises the free rates.

#include "app/study/packing/allocation.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "app/study/packing/storing.hpp"
#include "app/study/tuning.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// The error that each byte removes.
double slope_between(const Choice& smaller, const Choice& larger) {
  return (smaller.error - larger.error) / static_cast<double>(larger.gpu_bytes - smaller.gpu_bytes);
}

/// The lower convex hull, from the smallest choice to the one of least error.
std::vector<const Choice*> hull_of(const Curve& curve) {
  std::vector<const Choice*> hull;
  for (const Choice& choice : curve.choices) {
    if (!hull.empty() && choice.error >= hull.back()->error) continue;
    if (!hull.empty() && choice.gpu_bytes == hull.back()->gpu_bytes) hull.pop_back();
    while (hull.size() > 1 &&
           slope_between(*hull[hull.size() - 2], *hull.back()) <= slope_between(*hull.back(), choice))
      hull.pop_back();
    hull.push_back(&choice);
  }
  return hull;
}

class MemoryShare {
 public:
  MemoryShare(std::span<const Curve* const> curves, double budget) : curves_(curves) {
    struct Step {
      double slope;
      std::size_t map;
      const Choice* from;
      const Choice* to;
    };
    std::vector<Step> steps;
    for (std::size_t map = 0; map < curves.size(); ++map) {
      const std::vector<const Choice*> hull = hull_of(*curves[map]);
      picks_.push_back(hull[0]);
      budget -= static_cast<double>(hull[0]->gpu_bytes);
      for (std::size_t i = 1; i < hull.size(); ++i)
        steps.push_back(
            {curves[map]->weight * slope_between(*hull[i - 1], *hull[i]), map, hull[i - 1], hull[i]});
    }
    constexpr double most_bytes = 0x1p60;
    spare_ = static_cast<std::size_t>(std::clamp(budget, 0.0, most_bytes));
    std::ranges::stable_sort(steps, std::greater<>(), &Step::slope);
    for (const Step& step : steps) {
      if (picks_[step.map] != step.from) continue;
      if (fits(step.map, *step.to)) {
        take(step.map, *step.to);
      } else if (has_free_rate(step.from->spec) && has_free_rate(step.to->spec)) {
        // A part of this step buys more than any later one.
        open_step_ = step.map;
        return;
      }
    }
    while (take_best_that_fits()) {
    }
  }

  [[nodiscard]] std::vector<Choice> choices() const {
    std::vector<Choice> choices;
    for (const Choice* pick : picks_) choices.push_back(*pick);
    std::size_t spare = spare_;
    const auto raise = [&](std::size_t map) {
      const std::size_t before = choices[map].gpu_bytes;
      choices[map] = raised(*curves_[map], choices[map], before + spare);
      spare -= choices[map].gpu_bytes - before;
    };
    if (open_step_) raise(*open_step_);
    for (std::size_t map = 0; map < choices.size() && !open_step_; ++map) raise(map);
    return choices;
  }

 private:
  [[nodiscard]] bool fits(std::size_t map, const Choice& choice) const {
    return choice.gpu_bytes <= picks_[map]->gpu_bytes + spare_;
  }

  void take(std::size_t map, const Choice& choice) {
    spare_ = spare_ + picks_[map]->gpu_bytes - choice.gpu_bytes;
    picks_[map] = &choice;
  }

  bool take_best_that_fits() {
    double most_gain = 0;
    std::pair<std::size_t, const Choice*> best{};
    for (std::size_t map = 0; map < picks_.size(); ++map) {
      for (const Choice& choice : curves_[map]->choices) {
        const double gain = curves_[map]->weight * (picks_[map]->error - choice.error);
        if (!fits(map, choice) || gain <= most_gain) continue;
        most_gain = gain;
        best = {map, &choice};
      }
    }
    if (best.second) take(best.first, *best.second);
    return best.second != nullptr;
  }

  /// A free rate at the most that fits in `bytes`, with its figures from between the curve's points.
  [[nodiscard]] static Choice raised(const Curve& curve, const Choice& from, std::size_t bytes) {
    if (curve.is_pinned || !has_free_rate(from.spec)) return from;
    Choice to = from;
    to.spec = with_rate_within(from.spec, curve.size, bytes);
    to.gpu_bytes = expected_bytes(to.spec, curve.size);
    if (to.gpu_bytes <= from.gpu_bytes) return from;
    const Choice* below = &from;
    for (const Choice& point : curve.choices) {
      if (point.spec.name() != from.spec.name() || point.gpu_bytes <= below->gpu_bytes) continue;
      const double share = std::min(1.0, static_cast<double>(to.gpu_bytes - below->gpu_bytes) /
                                             static_cast<double>(point.gpu_bytes - below->gpu_bytes));
      to.error = std::lerp(below->error, point.error, share);
      to.first_error = std::lerp(below->first_error, point.first_error, share);
      if (below->flip && point.flip) to.flip = std::lerp(*below->flip, *point.flip, share);
      if (share < 1) break;
      below = &point;
    }
    return to;
  }

  std::span<const Curve* const> curves_;
  std::vector<const Choice*> picks_;
  std::size_t spare_ = 0;
  std::optional<std::size_t> open_step_;
};

Choice smallest_reaching(const Curve& curve, Target target) {
  const std::optional<Choice> goal = goal_for(curve, target);
  const auto margin = [target](const Choice& choice) { return quality_margin(choice, target); };
  const auto reaching = std::ranges::find_if(curve.choices, [&](const Choice& choice) {
    return margin(choice) >= 0 && !(goal && has_free_rate(choice.spec));
  });
  const bool has_reaching = reaching != curve.choices.end();
  if (goal && margin(*goal) >= 0 && (!has_reaching || goal->gpu_bytes < reaching->gpu_bytes)) return *goal;
  return has_reaching ? *reaching : *std::ranges::max_element(curve.choices, {}, margin);
}

}  // namespace

double quality_margin(const Choice& choice, Target target) {
  if (target.kind == Target::Kind::flip) return flip_margin(choice.flip.value_or(1), target.value);
  return psnr_margin(psnr_from_mse(std::max(choice.error, choice.first_error)), target.value);
}

std::optional<Choice> goal_for(const Curve& curve, Target target) {
  if (curve.goals.empty()) return std::nullopt;
  const auto above = std::ranges::find_if(
      curve.goals, [&](const Choice& goal) { return quality_margin(goal, target) >= 0; });
  if (above == curve.goals.end()) return curve.goals.back();
  if (above == curve.goals.begin()) return *above;
  const Choice& below = above[-1];
  const double miss = -quality_margin(below, target);
  // Goals are whole decibels. This is in hundredths, rounded up but for an error in the last place.
  const double share = std::ceil(100 * miss / (miss + quality_margin(*above, target)) - 1e-6) / 100;
  const double decibels = below.spec.number("psnr") + share;
  Choice goal{.spec = below.spec.with("psnr", fmt::format("{:.6g}", decibels)),
              .gpu_bytes = static_cast<std::size_t>(std::lerp(static_cast<double>(below.gpu_bytes),
                                                              static_cast<double>(above->gpu_bytes), share))};
  goal.error = goal.first_error = error_of_psnr(decibels + 1e-6);
  if (target.kind == Target::Kind::flip) goal.flip = target.value;
  return goal;
}

Allocation allocate(std::span<const Curve> curves, Target target) {
  Allocation allocation;
  std::vector<const Curve*> distinct;
  std::vector<std::size_t> places;
  std::map<std::uint64_t, int> firsts;
  for (int i = 0; i < std::ssize(curves); ++i) {
    const int first = curves[i].content == 0 ? i : firsts.try_emplace(curves[i].content, i).first->second;
    allocation.stored_as.push_back(first);
    places.push_back(first == i ? distinct.size() : places[first]);
    if (first == i) distinct.push_back(&curves[i]);
  }

  std::vector<Choice> choices;
  if (target.kind == Target::Kind::memory) {
    choices = MemoryShare(distinct, target.value).choices();
  } else {
    for (const Curve* curve : distinct) choices.push_back(smallest_reaching(*curve, target));
  }
  double error = 0;
  bool reaches = true;
  for (std::size_t i = 0; i < distinct.size(); ++i) {
    allocation.gpu_bytes += choices[i].gpu_bytes;
    allocation.least_bytes += distinct[i]->choices.front().gpu_bytes;
    allocation.usual_bytes += distinct[i]->usual_bytes;
    error += choices[i].error / static_cast<double>(distinct.size());
    reaches = reaches && (distinct[i]->is_pinned || quality_margin(choices[i], target) >= 0);
  }
  for (const std::size_t place : places) allocation.choices.push_back(choices[place]);
  allocation.mips_psnr = psnr_from_mse(error);
  allocation.meets_target = target.kind == Target::Kind::memory
                                ? static_cast<double>(allocation.gpu_bytes) <= target.value
                                : reaches;
  return allocation;
}

std::string target_text(Target target) {
  if (target.kind == Target::Kind::memory) return byte_count_text(target.value) + " of GPU memory";
  return target.kind == Target::Kind::psnr ? fmt::format("at least {:.4g} dB", target.value)
                                           : fmt::format("a FLIP of at most {:.4g}", target.value);
}

}  // namespace wavetex::app
