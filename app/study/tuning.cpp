#include "app/study/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <utility>
#include <vector>

#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::app {
namespace {

/// A tunable format's settings, from the smallest to the largest.
class Ladder {
 public:
  Ladder(const Spec& spec, ImageView image, bool mips)
      : size_(image.size()), levels_(mips ? full_level_count(size_) : 1), has_alpha_(has_alpha(image)) {
    const Format& format = format_of(spec);
    if (format.has("bpp")) {
      const Parameter& control = format.parameter("bpp");
      for (auto i = std::lround(std::ceil(control.min * 100)); i <= std::lround(control.max * 100); ++i) {
        const double bpp = static_cast<double>(i) / 100;
        steps_.push_back({spec.with("bpp", fmt::format("{}", bpp)), bpp});
      }
      return;
    }
    for (const std::string_view choice : format.parameter(format.sweep.key).choices) {
      const Spec setting = spec.with(format.sweep.key, choice);
      steps_.push_back({setting, bits_per_texel(format.layout(setting).bytes, format.layout(setting).block)});
    }
    std::ranges::stable_sort(steps_, {}, &Step::bpp);
  }

  [[nodiscard]] int count() const { return static_cast<int>(steps_.size()); }
  [[nodiscard]] Spec spec(int step) const { return preferring_shared_mips(steps_[step].spec); }
  [[nodiscard]] double bpp(int step) const { return steps_[step].bpp; }
  /// The first step that has this rate or more; `count` if none has.
  [[nodiscard]] int first_from(double bpp) const {
    return static_cast<int>(std::ranges::lower_bound(steps_, bpp, {}, &Step::bpp) - steps_.begin());
  }

  /// What its levels should take. That is exact for blocks, and misses the headers of other formats' smallest
  /// mips.
  [[nodiscard]] double expected_bytes(int step) const { return expected_bytes(steps_[step]); }
  /// Or the first, if none is expected to be.
  [[nodiscard]] int last_within(double bytes) const {
    const auto fits = [&](const Step& step) { return expected_bytes(step) <= bytes; };
    return static_cast<int>(std::partition_point(steps_.begin() + 1, steps_.end(), fits) - steps_.begin()) -
           1;
  }
  [[nodiscard]] int nearest_to(double bytes) const {
    const int below = last_within(bytes);
    const int above = std::min(below + 1, count() - 1);
    return bytes - expected_bytes(below) <= expected_bytes(above) - bytes ? below : above;
  }

 private:
  struct Step {
    Spec spec;
    double bpp = 0;
  };

  [[nodiscard]] double expected_bytes(const Step& step) const {
    const auto derived_mips = format_of(step.spec).derived_mips;
    const DerivedMips mips = derived_mips ? derived_mips(step.spec, has_alpha_) : DerivedMips{0, step.spec};
    const auto bytes_of_level = [&](const Spec& spec, int level) {
      const Extent size = level_extent(size_, level);
      const auto layout = format_of(spec).layout;
      return layout ? static_cast<double>(layout(spec).level_bytes(size))
                    : std::floor(step.bpp * static_cast<double>(size.area()) / 8);
    };
    double bytes = bytes_of_level(step.spec, 0);
    for (int level = mips.count + 1; level < levels_; ++level) bytes += bytes_of_level(mips.tail, level);
    return bytes;
  }

  Extent size_;
  int levels_;
  bool has_alpha_;
  std::vector<Step> steps_;
};

/// Finds the first step whose margin is not negative. Each probe is a whole encode, so it takes the margin to
/// be a straight line over the logarithm of the rate, and most often needs three to five.
class StepSearch {
 public:
  explicit StepSearch(const Ladder& ladder) : ladder_(ladder), reaching_{ladder.count()} {}

  [[nodiscard]] bool is_done() const {
    return reaching_.step - failing_.step == 1 || (has_reached() && reaching_.margin <= accepted_margin);
  }
  [[nodiscard]] bool has_reached() const { return reaching_.step < ladder_.count(); }

  [[nodiscard]] int next() const {
    return std::clamp(ladder_.first_from(next_bpp()), failing_.step + 1, reaching_.step - 1);
  }

  void note(int step, double margin) {
    // An exact result's margin is infinite, and tells only which way to go.
    constexpr double widest = 4 * decibels_per_doubling;
    (margin >= 0 ? reaching_ : failing_) = Probe{step, std::clamp(margin, -widest, widest)};
    ++probes_;
  }

 private:
  static constexpr double accepted_margin = 0.05;
  static constexpr double aimed_margin = accepted_margin / 2;

  struct Probe {
    int step = -1;
    double margin = 0;
  };

  [[nodiscard]] double next_bpp() const {
    constexpr double first_bpp = 3;
    if (probes_ == 0) return first_bpp;
    if (failing_.step < 0 || !has_reached()) {
      // Ever longer strides get across a stretch where the quality hardly moves.
      const Probe& last = has_reached() ? reaching_ : failing_;
      const double doublings = (aimed_margin - last.margin) / decibels_per_doubling;
      return ladder_.bpp(last.step) * std::exp2(std::ldexp(doublings, probes_ - 1));
    }
    // A bent curve would have the line creep along from one end.
    constexpr double least_share = 0.1;
    const double share = (aimed_margin - failing_.margin) / (reaching_.margin - failing_.margin);
    const double low = ladder_.bpp(failing_.step);
    return low * std::pow(ladder_.bpp(reaching_.step) / low, std::clamp(share, least_share, 1 - least_share));
  }

  const Ladder& ladder_;
  Probe failing_;
  Probe reaching_;
  int probes_ = 0;
};

}  // namespace

bool is_tunable(const Spec& spec) { return !format_of(spec).sweep.values.empty() && !keeps_blocks(spec); }

Spec match_size(ImageView image, const Spec& spec, double bpp, const EncodeOptions& options) {
  if (!is_tunable(spec)) return spec;
  const Ladder ladder(spec, image, options.mips);
  const auto texels = texel_count(image.size(), options.mips ? full_level_count(image.size()) : 1);
  const double bytes = bpp * static_cast<double>(texels) / 8;
  const int guess = ladder.nearest_to(bytes);
  // In a larger picture the smallest mips' headers are under 1% of the whole, and not worth an encode.
  constexpr std::size_t small_picture = Extent{512, 512}.area();
  if (!options.mips || format_of(spec).layout || image.size().area() > small_picture)
    return ladder.spec(guess);
  const auto taken = static_cast<double>(stored_bytes(encode(image, ladder.spec(guess), options)));
  return ladder.spec(ladder.nearest_to(bytes - std::max(0.0, taken - ladder.expected_bytes(guess))));
}

Outcome largest_within(ImageView image, const Spec& spec, double gpu_bytes, double file_bytes,
                       const EncodeOptions& options) {
  if (!is_tunable(spec)) return try_format(image, spec, options);
  // A format that is unpacked takes the same GPU memory at any rate.
  if (format_of(spec).unpack) gpu_bytes = HUGE_VAL;
  constexpr double least_container_bytes = 64;
  const Ladder ladder(spec, image, options.mips);
  int step = ladder.last_within(std::min(gpu_bytes, file_bytes - least_container_bytes));
  for (int misses = 0;; ++misses) {
    Outcome outcome = try_format(image, ladder.spec(step), options);
    const double excess = std::max(static_cast<double>(outcome.trial.gpu_bytes) - gpu_bytes,
                                   static_cast<double>(outcome.trial.file_bytes) - file_bytes);
    if (excess <= 0 || step == 0) return outcome;
    step = std::min(step - 1, ladder.last_within(ladder.expected_bytes(step) - std::ldexp(excess, misses)));
  }
}

double psnr_margin(double reached, double wanted) { return reached == wanted ? 0 : reached - wanted; }

double flip_margin(double reached, double allowed) {
  // Results can still be ranked where none is allowed any error.
  constexpr double floor = 1e-12;
  return 20 * std::log10((allowed + floor) / (reached + floor));
}

Outcome smallest_reaching(ImageView image, const Spec& spec, const QualityGoal& goal,
                          const EncodeOptions& options) {
  const auto tried = [&](const Spec& setting) {
    Outcome outcome = try_format(image, setting, options);
    if (goal.needs_flip) add_flip(outcome.trial, image, *outcome.texture, options);
    return outcome;
  };
  if (!is_tunable(spec)) return tried(spec);
  if (const Format& format = format_of(spec); goal.likely_psnr && format.has("psnr")) {
    const Parameter& control = format.parameter("psnr");
    const double asked = std::clamp(std::ceil(*goal.likely_psnr * 100) / 100, control.min, control.max);
    Outcome outcome = tried(preferring_shared_mips(spec.with("psnr", fmt::format("{}", asked))));
    if (goal.margin(outcome.trial) >= 0) return outcome;
  }
  const Ladder ladder(spec, image, options.mips);
  StepSearch search(ladder);
  Outcome best;
  while (!search.is_done()) {
    const int step = search.next();
    Outcome outcome = tried(ladder.spec(step));
    const double margin = goal.margin(outcome.trial);
    if (margin >= 0 || !search.has_reached()) best = std::move(outcome);
    search.note(step, margin);
  }
  return best;
}

}  // namespace wavetex::app
