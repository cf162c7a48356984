// The three ways to say how good a texture should be. Each is a loop around the encoder's rounds that
// searches for lambda, the squared error that a bit must remove to be worth storing:
//
//   bpp        The encoder finds lambda itself, and each round fits the budget. They go on until it settles.
//   psnr       Each round is decoded and measured, and lambda is corrected by a damped power law.
//   threshold  As psnr, but by region: those above the threshold have their errors weighted up.
//
// A round also improves the fit, so no round is spent on the search alone.

#include "codecs/formats/adaptive/controls.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/formats/adaptive/adaptive.hpp"
#include "codecs/image/metrics.hpp"

namespace wavetex::adaptive {
namespace {

/// The searches' settings, found by experiment. Changing one changes the encoded bytes, but not the format.
struct Tuning {
  /// A grid more pays below each of these rates, or above this error.
  struct Grids {
    double fourth_below_bpp = 2;
    double fifth_below_bpp = 1;
    double fifth_above_mse = 50;
    float fifth_above_threshold = 10;
    /// Grids stop this many mip levels short of 1x1, which leaves a base of about 4 points a side.
    int levels_left = 3;
  } grids;

  struct Size {
    int most_rounds = 8;
    int fewest_rounds = 2;
    int fewest_mip_rounds = 1;
    /// The search ends once a round moves lambda by less than this factor.
    float settled_ratio = 1.25F;
    /// The bytes that even the smallest mip gets beyond its index.
    std::size_t least_mip_payload = 32;
  } size;

  /// Shares are of the allowed mean squared error.
  struct Psnr {
    int most_rounds = 24;
    int most_mip_rounds = 8;
    double first_lambda_per_mse = 2.5;
    /// 0.07 dB above the goal, so that a near miss still meets it.
    double aimed_share = 0.985;
    /// A result between this and 1, at most 0.18 dB above the goal, ends the search.
    double accepted_share = 0.96;
    /// Limits on the ratio of aimed to measured error that one round corrects for.
    double least_miss = 0.3;
    double most_miss = 3;
    /// Classes are retrained after a round whose ratio is further than this from 1.
    double retraining_miss = 0.3;
    /// Corrections shrink by this each time that they overshoot.
    double damping = 0.7;
  } psnr;

  struct Threshold {
    int most_rounds = 16;
    float first_lambda_per_mse = 1.2F;
    /// A region above this share of the threshold has its weight raised, lest the next round push it over.
    float watched_share = 0.95F;
    /// Its weight grows by this, times the ratio of its squared error to the allowed one.
    float weight_growth = 1.5F;
    float most_weight = 16;
    /// Lambda falls by this, times the worst region's ratio of allowed to actual squared error...
    float lambda_decay = 0.9F;
    /// ...but in one round to no less than this share.
    float least_lambda_share = 0.5F;
  } threshold;
};
constexpr Tuning tuning;

/// 10^(psnr / -10) of the peak's square, by repeated square roots: std::pow differs between libraries.
double mse_for(double psnr) {
  double mse = 255.0 * 255.0;
  double factor = 1e8;
  for (double decibels = 80; decibels > 1e-9; decibels /= 2, factor = std::sqrt(factor)) {
    if (psnr < decibels) continue;
    psnr -= decibels;
    mse /= factor;
  }
  return mse;
}

/// Each grid costs the shader a fifth of its time, and saves bits only where the base is a large share of
/// them.
int suited_grids(const Spec& spec) {
  if (spec.given("psnr")) return mse_for(spec.number("psnr")) > tuning.grids.fifth_above_mse ? 5 : 4;
  if (spec.given("threshold"))
    return static_cast<float>(spec.number("threshold")) > tuning.grids.fifth_above_threshold ? 5 : 4;
  const double bpp = spec.number("bpp");
  return bpp < tuning.grids.fifth_below_bpp ? 5 : bpp < tuning.grids.fourth_below_bpp ? 4 : 3;
}

/// A goal in PSNR or RMS error is met in the fewest bits by minimising just that.
Metric metric_for(const LevelRequest& request) {
  const bool has_error_goal = request.spec.given("psnr") || request.spec.given("threshold");
  return request.description.role == Role::colour && !has_error_goal ? Metric::perceptual : Metric::plain;
}

Encoder encoder_for(ImageView image, const LevelRequest& request, std::optional<std::size_t> budget) {
  const auto first =
      request.first_level.empty() ? std::nullopt : std::optional(read_grid_settings(request.first_level));
  return {image, setup_for(image.size(), request, first), budget};
}

RateSearch::Result encode_to_size(ImageView image, const LevelRequest& request) {
  const std::size_t budget = bytes_bought(request.spec, image.size());
  Encoder encoder = encoder_for(image, request, budget);
  // The smallest mips would be all index, and so one flat colour. They get a few bytes more.
  if (request.level > 0)
    encoder.set_budget(
        std::max(budget, budget / 4 * 3 + encoder.index_bytes() + tuning.size.least_mip_payload));
  encoder.rehearse(request.job);
  Bytes bytes = finish(encoder, request.level, request.job);
  if (bytes.size() > budget) {
    request.job.warn(
        unreachable_rate_warning(request.spec.number("bpp"), bits_per_texel(bytes.size(), image.size())));
  }
  return {std::move(bytes), encoder.lambda()};
}

RateSearch::Result encode_to_psnr(ImageView image, const LevelRequest& request) {
  const double allowed = mse_for(request.spec.number("psnr"));
  const double aim = tuning.psnr.aimed_share * allowed;
  Encoder encoder = encoder_for(image, request, std::nullopt);
  encoder.set_lambda(static_cast<float>(tuning.psnr.first_lambda_per_mse * allowed));
  encoder.rehearse(request.job);

  Bytes best;
  const Visibility visibility(image, request);
  double best_mse = HUGE_VAL;
  double damping = 1;
  double last_miss = 1;
  const int most_rounds = request.level == 0 ? tuning.psnr.most_rounds : tuning.psnr.most_mip_rounds;
  for (int round = 0; round < most_rounds; ++round) {
    encoder.quantise(request.job.part(1 - 3.0 / (3 + round), 1 - 3.0 / (4 + round)),
                     round == 0 || std::abs(last_miss - 1) > tuning.psnr.retraining_miss);
    const Layout& layout = encoder.layout();
    const double mse = mean_squared_error(image, decode_layout(layout), Channels::rgb, visibility);

    // Keep the result with the most error that is allowed, or failing that the one with the least.
    if (best_mse > allowed ? mse < best_mse : mse <= allowed && mse > best_mse) {
      best = write_layout(layout);
      best_mse = mse;
    }
    const bool at_an_end = mse > allowed ? encoder.lambda() <= Encoder::lowest_lambda
                                         : layout.stream.empty() && layout.base.empty();
    if ((round > 0 && mse <= allowed && mse > tuning.psnr.accepted_share * allowed) ||
        (at_an_end && round > 0))
      break;
    // The error grows with about the 2/3 power of lambda. So lambda moves by the miss to the power 3/2.
    const double miss = std::clamp(aim / (mse + 1e-9), tuning.psnr.least_miss, tuning.psnr.most_miss);
    if (round > 1 && (miss > 1) != (last_miss > 1)) damping *= tuning.psnr.damping;
    const double change = 1 + damping * (std::max(miss, 1 / miss) * std::sqrt(std::max(miss, 1 / miss)) - 1);
    encoder.set_lambda(static_cast<float>(miss > 1 ? encoder.lambda() * change : encoder.lambda() / change));
    last_miss = miss;
  }
  if (best_mse > allowed) {
    request.job.warn(fmt::format("{} dB cannot be reached with this image; the nearest result has {:.2f} dB",
                                 request.spec.value("psnr"), psnr_from_mse(best_mse)));
  }
  return {std::move(best), encoder.lambda()};
}

/// Colour's RMS error in each region, or alpha's where that is larger.
Plane region_errors(ImageView image, const Image& decoded, bool alpha, const Visibility& visibility) {
  constexpr Extent region{region_side, region_side};
  Plane errors = error_map(image, decoded, region, Channels::rgb, visibility);
  if (alpha)
    std::ranges::transform(errors.values(), alpha_error_map(image, decoded, region).values(),
                           errors.values().begin(), [](float a, float b) { return std::max(a, b); });
  return errors;
}

/// A lambda that suits most regions, and more weight for each region that is still above the threshold.
RateSearch::Result encode_to_threshold(ImageView image, const LevelRequest& request) {
  const auto threshold = static_cast<float>(request.spec.number("threshold"));
  Encoder encoder = encoder_for(image, request, std::nullopt);
  encoder.set_lambda(tuning.threshold.first_lambda_per_mse * square(threshold));
  encoder.importance() = Plane(block_grid(image.size(), {region_side, region_side}), 1);
  encoder.rehearse(request.job);

  Bytes best;
  const Visibility visibility(image, request);
  float best_error = HUGE_VALF;
  for (int round = 0; round < tuning.threshold.most_rounds && best_error > threshold; ++round) {
    encoder.quantise(request.job.part(1 - 2.0 / (2 + round), 1 - 2.0 / (3 + round)), true);
    const Layout& layout = encoder.layout();
    const Plane errors = region_errors(image, decode_layout(layout), request.alpha, visibility);
    if (const float worst = std::ranges::max(errors.values()); worst < best_error) {
      best = write_layout(layout);
      best_error = worst;
    }
    const auto reweighted = [&](float error, float weight) {
      if (error <= tuning.threshold.watched_share * threshold) return weight;
      return std::min(weight * tuning.threshold.weight_growth * square(error / threshold),
                      tuning.threshold.most_weight);
    };
    const auto weights = encoder.importance().values();
    std::ranges::transform(errors.values(), weights, weights.begin(), reweighted);
    // Weighting a region up can only widen its blocks' quantisers, whose step is tied to lambda. So lambda
    // must fall too, or the worst region would never get a finer step.
    if (round > 0)
      encoder.set_lambda(encoder.lambda() * std::max(tuning.threshold.least_lambda_share,
                                                     square(std::min(threshold / best_error, 1.0F)) *
                                                         tuning.threshold.lambda_decay));
  }
  if (best_error > threshold) {
    request.job.warn(
        fmt::format("a threshold of {} cannot be reached with this image; the nearest result has {:.2f}",
                    request.spec.value("threshold"), best_error));
  }
  return {std::move(best)};
}

}  // namespace

std::size_t bytes_bought(const Spec& spec, Extent size) {
  return static_cast<std::size_t>(spec.number("bpp") * static_cast<double>(size.area()) / 8);
}

Setup setup_for(Extent size, const LevelRequest& request,
                const std::optional<std::vector<DetailGrid>>& first) {
  const Spec& spec = request.spec;
  const int wanted =
      spec.value("grids") != "auto" ? static_cast<int>(spec.number("grids")) : suited_grids(spec);
  const Use use = spec.value("edges") == "auto" ? Use::if_worth_its_time
                  : spec.value("edges") == "on" ? Use::if_it_saves_bits
                                                : Use::never;
  std::vector<GridPolicy> grids(std::clamp(full_level_count(size) - tuning.grids.levels_left, 0, wanted));
  // All levels share one shader, so a mip may use what level 0 pays for, and nothing else.
  for (std::size_t g = 0; g < grids.size(); ++g) {
    if (!first) {
      grids[g] = {use, use};
    } else if (g < first->size()) {
      grids[g] = {(*first)[g].masks ? Use::if_it_saves_bits : Use::never,
                  (*first)[g].colour_bases.empty() ? Use::never : Use::if_it_saves_bits};
    }
  }
  const Description& description = request.description;
  return {.alpha = request.alpha,
          .wrap = wrap_of(spec),
          .grids = std::move(grids),
          .metric = metric_for(request),
          .is_normal_map = description.role == Role::normal,
          .cutoff = description.alpha == Alpha::cutout ? std::optional(description.cutoff) : std::nullopt};
}

Bytes finish(Encoder& encoder, int level, const Job& job) {
  // Masks settle more slowly than the rest, but a mip is not worth as much time as level 0.
  const bool thorough = level == 0 && encoder.has_masks();
  const int fewest_rounds = level == 0 ? tuning.size.fewest_rounds : tuning.size.fewest_mip_rounds;
  const auto are_near = [](float a, float b) { return std::max(a / b, b / a) < tuning.size.settled_ratio; };
  for (int round = 0; round < tuning.size.most_rounds; ++round) {
    const float asked = encoder.lambda();
    const float last_used = encoder.stream_lambda();
    encoder.quantise(job.part(1 - 1.0 / (1 << round), 1 - 0.5 / (1 << round)), round == 0 || thorough);
    const float used = encoder.stream_lambda();
    // The cut asks for a lower lambda, but the last such request would have clipped and was raised back to
    // about the same value (budget.cpp). More rounds would only repeat that.
    const bool is_held = round > 0 && used > asked && encoder.lambda() < used && are_near(used, last_used);
    if (round + 1 >= fewest_rounds && (are_near(used, encoder.lambda()) || is_held)) break;
  }
  encoder.polish(job.part(1, 1));
  return write_layout(encoder.layout());
}

RateSearch::Result search_lambda(ImageView image, const LevelRequest& request) {
  if (request.spec.given("psnr")) return encode_to_psnr(image, request);
  return request.spec.given("threshold") ? encode_to_threshold(image, request)
                                         : encode_to_size(image, request);
}

Bytes encode_level(ImageView image, const LevelRequest& request) {
  if (!shares_mips(request.spec) || request.first_level.empty() || request.spec.given("threshold"))
    return search_lambda(image, request).bytes;
  return encode_at_lambda(
      image, request,
      lambda_of(read_header(request.first_level), metric_for(request)) / level_weight(request.level));
}

Bytes encode_at_lambda(ImageView part, const LevelRequest& request, float lambda) {
  Encoder encoder = encoder_for(part, request, std::nullopt);
  encoder.set_lambda(lambda);
  encoder.rehearse(request.job);
  return finish(encoder, request.level, request.job);
}

}  // namespace wavetex::adaptive
