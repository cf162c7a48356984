// Each kind of format is surveyed in its own way. One of a free rate has a model (rate_model.hpp). One that
// codes its blocks apart encodes a sample of tiles (tile_sample.hpp). Any other, and any HDR map, is encoded.

#include "app/study/packing/curve.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <string_view>
#include <utility>

#include "app/study/full_size.hpp"
#include "app/study/packing/encoding.hpp"
#include "app/study/packing/rate_model.hpp"
#include "app/study/packing/storing.hpp"
#include "app/study/packing/tile_sample.hpp"
#include "app/study/packing/weights.hpp"
#include "codecs/core/bytes.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/flip.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/mip_chain.hpp"

namespace wavetex::app {
namespace {

/// A mip carries no detail if the next one, magnified, is within this mean squared error of it: 48 dB.
constexpr double no_detail_error = 1;
/// Where only blocks are allowed, nothing else gets below their rate. So this many may go, detail or not.
constexpr int freely_dropped_levels = 2;
/// What is left of an error that a bilinear filter has magnified: 4/9 of white noise, and more of the rest.
constexpr double magnified_error_share = 0.6;
/// Two kinds of estimate are compared only roughly. Blocks must seem better than a free rate by this factor.
constexpr double sure_error_ratio = 2;
/// What rounding to 8 bits leaves of a map that has 16.
constexpr double rounding_error = 1.0 / 12;
/// FLIP grows with about this power of the squared error.
constexpr double flip_exponent = 0.35;

bool is_hdr_map(const SourceImage& map) { return !map.hdr_levels.empty(); }

/// Whether the pack would choose the format unasked. It leaves those that few GPUs or few sizes can use,
/// those that save no GPU memory over their blocks, and free rates that cannot share their bits among mips.
bool is_usual(const Format& format, const SourceImage& map, Family family) {
  if (!format.encode || format.holds_size || format.unpack) return false;
  if (format.has("bpp")) return format.encode_shared != nullptr;
  if (format.exact && format.source_bits > 8 && !is_hdr_map(map)) return !map.deep_levels.empty();
  // Another library's search is slow, and beside a free rate it hardly ever wins.
  return format.own_encoder || family != Family::all;
}

/// Each with its swizzle, and no figures.
std::vector<Choice> candidates_for(const SourceImage& map, const SurveyOptions& options) {
  std::vector<Spec> specs = options.specs;
  for (const Format& format : formats()) {
    if (options.specs.empty() && is_usual(format, map, options.family)) specs.emplace_back(format.name);
  }
  const Alpha alpha = !has_alpha(map.image)                    ? Alpha::none
                      : map.description.alpha == Alpha::cutout ? Alpha::cutout
                                                               : Alpha::opacity;
  std::vector<Choice> candidates;
  for (const Spec& given : specs) {
    const Spec spec = is_hdr_map(map) ? preferring_hdr(given) : given;
    const Format& format = format_of(spec);
    if (!belongs_to(spec, options.family) ||
        (is_hdr(spec) != is_hdr_map(map) && (is_hdr_map(map) || options.specs.empty())) ||
        (format.holds_size && !format.holds_size(spec, map.image.size())))
      continue;
    if (format.channels == Channels::grey || format.channels == Channels::rg) {
      if (const auto swizzle = swizzle_for(map, format.channels))
        candidates.push_back({.spec = spec, .swizzle = *swizzle});
    } else if (holds_alpha(spec, alpha)) {
      candidates.push_back({spec});
    }
  }
  if (!candidates.empty()) return candidates;
  fail(ErrorKind::unsupported, "none of the {} formats can hold {}",
       options.specs.empty() ? family_names[static_cast<std::size_t>(options.family)] : "given",
       is_hdr_map(map) ? (alpha == Alpha::none ? "an HDR map" : "an HDR map with alpha")
                       : "all of its channels at its size");
}

class Survey {
 public:
  Survey(const SourceImage& map, const SurveyOptions& options)
      : map_(map),
        watch_{.stop = options.stop},
        curve_{.size = map.image.size(),
               .content = content_hash(map),
               .usual_bytes = usual_bytes(map),
               .weight = weight_of(map.description.role.value_or(Role::colour)),
               .spots = spot_samples(map.image)},
        prominent_(std::min(prominent_levels, full_level_count(curve_.size))),
        with_alpha_(has_alpha(map.image)) {
    const std::vector<Choice> candidates = candidates_for(map, options);
    const bool only_blocks =
        std::ranges::none_of(candidates, [](const Choice& choice) { return has_free_rate(choice.spec); });
    if (!is_hdr_map(map)) {
      make_levels();
      measure_magnifying(only_blocks ? freely_dropped_levels : 0);
      const auto sampled = std::max<std::size_t>(prominent_, magnifying_errors_.size());
      sample_.emplace(map, std::span(levels_).first(sampled), tiles_per_level(only_blocks));
    }
    for (const Choice& candidate : candidates) {
      Job(watch_).throw_if_cancelled();
      add(candidate);
    }
    if (!only_blocks) leave_doubtful_blocks();
    std::ranges::stable_sort(curve_.choices, {}, &Choice::gpu_bytes);
    if (options.flip) estimate_flips();
  }

  [[nodiscard]] Curve curve() && { return std::move(curve_); }

 private:
  /// The sample is a few hundredths of the map.
  [[nodiscard]] int tiles_per_level(bool only_blocks) const {
    const std::size_t texels_per_tile = only_blocks ? 1 << 15 : 1 << 17;
    return static_cast<int>(
        std::clamp<std::size_t>(curve_.size.area() / texels_per_tile, only_blocks ? 8 : 3, 32));
  }

  void make_levels() {
    mips_.resize(full_level_count(curve_.size) - 1);
    levels_.emplace_back(map_.image);
    MipChain chain(map_.image, map_.description, map_.colour_space, map_.own_mips, {});
    for (Image& mip : mips_) {
      Job(watch_).throw_if_cancelled();
      chain.advance();
      levels_.emplace_back(mip = Image(chain.image()));
    }
  }

  /// On some of its rows.
  [[nodiscard]] double magnifying_error(int level, int stored_level, int most_rows) const {
    const ImageView original = levels_[level];
    const bool may_hide = !map_.alpha_is_guessed && map_.description.alpha != Alpha::data;
    double sum = 0;
    double count = 0;
    // An odd stride meets the rows at every place between two of the smaller level's.
    for (int y = 0; y < original.height();
         y += original.height() / most_rows | 1, count += original.width()) {
      for (int x = 0; x < original.width(); ++x) {
        sum += texel_error(original.at(x, y), magnified_texel(levels_[stored_level], original.size(), x, y),
                           with_alpha_, may_hide && original.at(x, y).a == 0);
      }
    }
    return sum / count;
  }

  /// Finds how many levels may be dropped, and what that costs.
  void measure_magnifying(int freely_dropped) {
    constexpr int sampled_rows = 24;
    magnifying_errors_.emplace_back();
    for (int dropped = 1; dropped < std::ssize(levels_); ++dropped) {
      Job(watch_).throw_if_cancelled();
      std::vector<double> errors(std::min(dropped, prominent_));
      for (int level = 0; level < std::ssize(errors); ++level)
        errors[level] = magnifying_error(level, dropped, sampled_rows);
      if (dropped > freely_dropped && errors[0] > no_detail_error) break;
      magnifying_errors_.push_back(std::move(errors));
    }
    // A small mark on a plain ground may lie between the sampled rows.
    const auto deepest = [this] { return static_cast<int>(magnifying_errors_.size()) - 1; };
    while (deepest() > freely_dropped) {
      Job(watch_).throw_if_cancelled();
      magnifying_errors_.back()[0] = magnifying_error(0, deepest(), max_side + 1);
      if (magnifying_errors_.back()[0] <= no_detail_error) break;
      magnifying_errors_.pop_back();
    }
  }

  void add(const Choice& candidate) {
    const Format& format = format_of(candidate.spec);
    if (has_free_rate(candidate.spec)) return add_free_rate(candidate.spec);
    if (!sample_ || format.holds_size || format.unpack) {
      add_measured(candidate);
    } else if (format.exact) {
      add_exact(candidate);
    } else if (format.sweep.values.empty()) {
      add_blocks(candidate, sample_->estimate(candidate.spec, candidate.swizzle).errors);
    } else {
      add_block_sizes(candidate);
    }
  }

  void add_measured(const Choice& candidate) {
    const Format& format = format_of(candidate.spec);
    std::vector<Choice> settings;
    if (format.sweep.values.empty() || format.unpack) {
      settings = {candidate};
    } else {
      for (const std::string_view value : format.sweep.values)
        settings.push_back(
            {.spec = candidate.spec.with(format.sweep.key, value), .swizzle = candidate.swizzle});
    }
    for (const Choice& setting : settings) {
      curve_.choices.push_back(measured_choice(encode_choice(map_, setting, watch_).trial));
      curve_.choices.back().swizzle = setting.swizzle;
    }
  }

  void add_exact(Choice choice) {
    const Format& format = format_of(choice.spec);
    const double error = format.source_bits <= 8 && !map_.deep_levels.empty() ? rounding_error : 0;
    if (format.layout) return add_blocks(choice, std::vector<double>(levels_.size(), error));
    // The sample's tiles are the busier ones, so this is rather too much than too little.
    constexpr double small_levels_bytes = 1024;
    choice.gpu_bytes =
        static_cast<std::size_t>(sample_->estimate(choice.spec, no_swizzle).bytes + small_levels_bytes);
    choice.error = choice.first_error = error;
    curve_.choices.push_back(choice);
  }

  /// With each number of levels that may be dropped.
  void add_blocks(Choice choice, std::span<const double> errors) {
    for (int dropped = 0; dropped < std::ssize(magnifying_errors_); ++dropped) {
      const auto error_at = [&](int level) {
        return level >= dropped
                   ? errors[level]
                   : magnifying_errors_[dropped][level] + magnified_error_share * errors[dropped];
      };
      choice.dropped_levels = dropped;
      choice.gpu_bytes = expected_bytes(choice.spec, level_extent(curve_.size, dropped));
      choice.first_error = error_at(0);
      choice.error = 0;
      for (int level = 0; level < prominent_; ++level) choice.error += error_at(level) / prominent_;
      curve_.choices.push_back(choice);
    }
  }

  /// The sizes of the format's sweep are sampled. Between those, the error is a power of the rate.
  void add_block_sizes(const Choice& candidate) {
    const Format& format = format_of(candidate.spec);
    const auto with_size = [&](std::string_view size) { return candidate.spec.with(format.sweep.key, size); };
    const auto log_rate = [&](const Spec& spec) {
      return std::log(bits_per_texel(format.layout(spec).bytes, format.layout(spec).block));
    };
    std::vector<std::pair<double, std::vector<double>>> sampled;
    for (const std::string_view size : format.sweep.values) {
      Job(watch_).throw_if_cancelled();
      sampled.emplace_back(log_rate(with_size(size)), sample_->estimate(with_size(size), no_swizzle).errors);
    }
    std::ranges::sort(sampled);
    for (const std::string_view size : format.parameter(format.sweep.key).choices) {
      const double rate = log_rate(with_size(size));
      std::size_t above = 1;
      while (above + 1 < sampled.size() && sampled[above].first < rate) ++above;
      const double share =
          (rate - sampled[above - 1].first) / (sampled[above].first - sampled[above - 1].first);
      std::vector<double> errors = sampled[above].second;
      for (std::size_t level = 0; level < errors.size(); ++level)
        errors[level] =
            std::pow(errors[level], share) * std::pow(sampled[above - 1].second[level], 1 - share);
      add_blocks({with_size(size)}, errors);
    }
  }

  void add_free_rate(const Spec& given) {
    const Spec spec = preferring_shared_mips(given);
    std::vector<RateModel> models;
    for (int level = 0; level < std::ssize(levels_); ++level) {
      Job(watch_).throw_if_cancelled();
      const LevelRequest request{.spec = spec, .level = level, .description = map_.described().description};
      const std::optional<Image> cheaper = without_hidden_colour(levels_[level], request);
      models.emplace_back(cheaper ? ImageView(*cheaper) : levels_[level],
                          Visibility(levels_[level], request));
    }
    // The model is of a format that shares its bits among mips. One that cannot is about 6 dB behind.
    const double error_factor = shares_mips(spec) ? 1 : 4;
    const std::size_t first = curve_.choices.size();
    for (int step = 0; step < RateModel::steps; ++step) {
      double bytes = 0;
      Choice choice{.first_error = error_factor * models[0].at(step).error};
      for (int level = 0; level < std::ssize(models); ++level) {
        // A prominent level's lambda is a quarter of the last one's. The rest have level 2's.
        const int octaves = 2 * (level < prominent_levels ? level : 2);
        const RatePoint point = models[level].at(step - octaves * RateModel::steps_per_octave);
        bytes += point.bytes;
        if (level < prominent_) choice.error += error_factor * point.error / prominent_;
      }
      choice.spec = with_rate_within(spec, curve_.size, static_cast<std::size_t>(bytes));
      choice.gpu_bytes = expected_bytes(choice.spec, curve_.size);
      // At the ends of its range many steps have one rate, and the first has the least error.
      if (curve_.choices.size() == first || curve_.choices.back().spec != choice.spec)
        curve_.choices.push_back(choice);
    }
    if (format_of(spec).has("psnr")) add_goals(given, models);
  }

  void add_goals(const Spec& spec, std::span<const RateModel> models) {
    const Parameter& control = format_of(spec).parameter("psnr");
    for (auto decibels = static_cast<int>(control.min); decibels <= control.max; ++decibels) {
      const double error = error_of_psnr(decibels);
      double bytes = 0;
      for (const RateModel& model : models) bytes += model.bytes_for(error);
      curve_.goals.push_back({.spec = spec.with("psnr", fmt::format("{}", decibels)),
                              .gpu_bytes = static_cast<std::size_t>(bytes),
                              .error = error,
                              .first_error = error});
    }
  }

  void leave_doubtful_blocks() {
    std::vector<Choice> free;
    for (const Choice& choice : curve_.choices) {
      if (has_free_rate(choice.spec)) free.push_back(choice);
    }
    std::erase_if(curve_.choices, [&](const Choice& blocks) {
      return !has_free_rate(blocks.spec) && !format_of(blocks.spec).exact &&
             std::ranges::any_of(free, [&](const Choice& rival) {
               return rival.gpu_bytes <= blocks.gpu_bytes && rival.error < sure_error_ratio * blocks.error;
             });
    });
  }

  /// One encode of the middle of the map tells how much of its error an observer sees.
  void estimate_flips() {
    constexpr int side = 128;
    SourceImage middle{
        .image = Image({std::min(side, curve_.size.width), std::min(side, curve_.size.height)}),
        .colour_space = map_.colour_space,
        .description = map_.description};
    const Extent size = middle.image.size();
    for (int y = 0; y < size.height; ++y) {
      std::copy_n(
          map_.image.row((curve_.size.height - size.height) / 2 + y) + (curve_.size.width - size.width) / 2,
          size.width, middle.image.row(y));
    }
    const Image decoded = decode(store_first_level(middle, baseline_spec(), no_swizzle));
    Description opaque = map_.description;
    opaque.alpha = Alpha::data;
    const double error = mean_squared_error(middle.image, decoded);
    // A photograph's, for a middle that tells nothing.
    constexpr double usual_scale = 0.018;
    const double scale = error < rounding_error ? usual_scale
                                                : mean_flip(middle.image, decoded, Channels::rgb, opaque) /
                                                      std::pow(error, flip_exponent);
    for (std::vector<Choice>* choices : {&curve_.choices, &curve_.goals}) {
      for (Choice& choice : *choices)
        choice.flip = scale * std::pow(std::max(choice.error, choice.first_error), flip_exponent);
    }
  }

  const SourceImage& map_;
  EncodeOptions watch_;
  Curve curve_;
  int prominent_;
  bool with_alpha_;
  std::vector<Image> mips_;
  std::vector<ImageView> levels_;
  /// For each number of levels that may be dropped, from 0: the error of each prominent one that is then
  /// missing.
  std::vector<std::vector<double>> magnifying_errors_;
  std::optional<TileSample> sample_;
};

}  // namespace

double error_of_psnr(double decibels) { return square(255.0) * std::pow(10, -decibels / 10); }

double assured_psnr(const LevelQuality& quality, const Description& description) {
  return description.alpha == Alpha::cutout ? quality.psnr : std::min(quality.psnr, quality.overall_psnr);
}

Choice measured_choice(const Trial& trial) {
  const LevelQuality on_screen = trial.on_screen();
  Choice choice{.spec = trial.spec,
                .gpu_bytes = trial.gpu_bytes,
                .error = error_of_psnr(assured_psnr(on_screen, trial.description)),
                .first_error = error_of_psnr(assured_psnr(trial.levels[0], trial.description))};
  if (on_screen.flip) choice.flip = std::max(on_screen.flip, trial.levels[0].flip);
  return choice;
}

Curve survey_map(const SourceImage& map, const SurveyOptions& options) {
  return Survey(map, options).curve();
}

Curve pinned_curve(const Trial& trial) {
  return {.size = trial.size, .choices = {measured_choice(trial)}, .is_pinned = true};
}

Curve pinned_curve(const Curve& surveyed, const Spec& spec) {
  Choice choice{.spec = spec, .gpu_bytes = expected_bytes(spec, surveyed.size)};
  const bool has_goal = has_free_rate(spec) && spec.given("psnr") && !surveyed.goals.empty();
  const auto distance = [&](const Choice& other) {
    return has_goal ? std::abs(psnr_from_mse(other.error) - spec.number("psnr"))
                    : std::abs(static_cast<double>(other.gpu_bytes) - static_cast<double>(choice.gpu_bytes));
  };
  const Choice& nearest =
      *std::ranges::min_element(has_goal ? surveyed.goals : surveyed.choices, {}, distance);
  if (has_goal) choice.gpu_bytes = nearest.gpu_bytes;
  choice.error = nearest.error;
  choice.first_error = nearest.first_error;
  choice.flip = nearest.flip;
  return {.size = surveyed.size, .choices = {choice}, .usual_bytes = surveyed.usual_bytes, .is_pinned = true};
}

std::uint64_t content_hash(const SourceImage& map) {
  std::uint64_t hash = 0;
  const auto add = [&hash](std::string_view bytes) {
    constexpr std::uint64_t fnv_prime = 0x100000001B3;
    hash = hash * fnv_prime ^ std::hash<std::string_view>{}(bytes);
  };
  const Description& description = map.description;
  add(fmt::format("{}x{} {} {} {} {} {} {}", map.image.width(), map.image.height(),
                  static_cast<int>(map.colour_space),
                  static_cast<int>(description.role.value_or(Role::colour)),
                  static_cast<int>(description.alpha.value_or(Alpha::none)), description.cutoff,
                  description.primaries, map.alpha_is_guessed && has_alpha(map.image)));
  add(text_of(bytes_of(map.image.texels())));
  for (const Image& mip : map.own_mips) add(text_of(bytes_of(mip.texels())));
  for (const DeepImage& level : map.deep_levels) add(text_of(bytes_of(std::span(level.texels))));
  for (const HdrImage& level : map.hdr_levels) add(text_of(bytes_of(std::span(level.texels))));
  return std::max<std::uint64_t>(hash, 1);
}

std::size_t usual_bytes(const SourceImage& map) {
  // BC7, BC6H and BC5 take 16 bytes a block, and BC4 takes 8.
  const bool is_one_channel =
      map.description.role == Role::data && is_grey(map.image) && !has_alpha(map.image) && !is_hdr_map(map);
  const BlockLayout layout{{4, 4}, is_one_channel ? 8 : 16};
  std::size_t bytes = 0;
  for (int level = 0; level < full_level_count(map.image.size()); ++level)
    bytes += layout.level_bytes(level_extent(map.image.size(), level));
  return bytes;
}

}  // namespace wavetex::app
