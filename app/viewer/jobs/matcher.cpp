#include "app/viewer/jobs/matcher.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "app/study/tuning.hpp"
#include "codecs/core/fmt.hpp"

namespace wavetex::app {
namespace {

using By = Matcher::By;

std::string figure_text(double value, By by) {
  if (by == By::flip) return fmt::format("FLIP {:.4f}", value);
  return std::isinf(value) ? "exact" : fmt::format("{:.2f} {}", value, by == By::size ? "bpp" : "dB");
}

bool is_near(double reached, double wanted, By by) {
  return reached == wanted || std::abs(reached - wanted) <= (by == By::psnr ? 0.25 : 0.03 * wanted);
}

/// The memory of all the maps, or the quality of the worst.
Target target_like(const Findings& findings, std::size_t gpu_bytes, By by) {
  constexpr double as_good_as_exact = 99;
  if (by == By::size) return {Target::Kind::memory, static_cast<double>(gpu_bytes)};
  Target target =
      by == By::psnr ? Target{Target::Kind::psnr, as_good_as_exact} : Target{Target::Kind::flip, 1e-4};
  for (const Trial& trial : findings.trials) {
    for (const LevelQuality& quality : {trial.levels[0], trial.on_screen()}) {
      target.value = by == By::psnr ? std::min({target.value, quality.psnr, quality.overall_psnr})
                                    : std::max(target.value, quality.flip.value_or(0));
    }
  }
  return target;
}

}  // namespace

double Matcher::figure_of(const Trial& trial, const Goal& goal) {
  if (goal.by == By::size) return trial.mean_bpp;
  const LevelQuality quality = goal.with_mips ? trial.on_screen() : trial.levels[0];
  return goal.by == By::psnr ? quality.merit() : quality.flip.value_or(1);
}

Spec Matcher::setting_for(const Goal& goal, const Worker::Link& link) {
  const SourceImage& source = *goal.subject->images[goal.image];
  EncodeOptions options = link.encode_options(source);
  options.mips = true;
  options.on_warning = nullptr;
  if (goal.by == By::size) return match_size(source.image, goal.spec, goal.value, options);
  const auto margin = [&goal](const Trial& trial) {
    return (goal.by == By::flip ? flip_margin : psnr_margin)(figure_of(trial, goal), goal.value);
  };
  return smallest_reaching(source.image, goal.spec, {margin, goal.by == By::flip}, options).trial.spec;
}

void Matcher::start(By by, State& state, std::span<const Side> sides) {
  const Spec& spec = edited_spec(state, state.active);
  const Side& other = sides[state.active ^ 1];
  const std::string other_name = "Side " + side_letter(state.active ^ 1);
  if (!other.is_finished() || !other.measured() || (by == By::flip && !other.has_flip()))
    return state.notices.warn(other_name + " has no figures to match yet");
  const std::shared_ptr<const Subject>& subject = other.encoding()->subject;
  if (edits_packing(state, state.active)) {
    state.sides[state.active].packing->target =
        target_like(*other.findings(), other.encoding()->gpu_bytes, by);
    return;
  }
  const bool as_stored = edited_file(state, state.active, subject.get()) != nullptr;
  if (as_stored || !is_tunable(spec))
    return state.notices.warn((as_stored ? "The file" : spec.name()) +
                              " has one size; choose the other side to match it");
  if (by != By::size && other.is_unmeasurable(state.camera.image))
    return state.notices.warn(other_name + "'s quality is unknown without its source picture");

  const Trial& wanted = other.findings()->trials[state.camera.image];
  if (by == By::flip && wanted.log_error())
    return state.notices.warn("An HDR picture has no FLIP; Q matches its log error");
  Goal goal{by, state.active, state.camera.image, subject, spec, wanted.has_mips()};
  goal.value = figure_of(wanted, goal);
  worker_.start(by == By::size ? "Matching size" : "Matching quality",
                [this, goal, one_map = state.edits_one_map](const Worker::Link& link) {
                  Goal matched = goal;
                  matched.spec = setting_for(goal, link);
                  link.deliver([this, matched, one_map, before = goal.spec](State& later) {
                    if (edited_spec(later, matched.side) == before && later.edits_one_map == one_map &&
                        (!one_map || later.camera.image == matched.image))
                      apply(later, matched);
                  });
                });
}

void Matcher::apply(State& state, const Goal& goal) {
  tune_format(state, goal.side, goal.spec);
  goal_ = goal;
}

void Matcher::report(State& state, std::span<const Side> sides) {
  if (!goal_ || sides[goal_->side].worker().busy()) return;
  const Goal goal = *goal_;
  goal_.reset();
  const Side& side = sides[goal.side];
  if (!side.has_flip() || side.encoding()->subject != goal.subject) return;
  if (const auto& format = side.encoding()->asked[goal.image]; !format || format->spec != goal.spec) return;
  const double reached = figure_of(side.findings()->trials[goal.image], goal);
  const std::string figures =
      fmt::format("side {} is {} and side {} is {}{}", side_letter(goal.side), figure_text(reached, goal.by),
                  side_letter(goal.side ^ 1), figure_text(goal.value, goal.by),
                  goal.with_mips        ? ", with mips"
                  : goal.by == By::size ? ""
                                        : ", at level 0");
  if (is_near(reached, goal.value, goal.by)) return state.notices.confirm("Matched: " + figures);
  state.notices.warn(fmt::format("{} cannot match that {} on this picture: {}", goal.spec.name(),
                                 goal.by == By::size ? "size" : "quality", figures));
}

}  // namespace wavetex::app
