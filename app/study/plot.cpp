#include "app/study/plot.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "codecs/core/maths.hpp"

namespace wavetex::app {
namespace {

void round_off(PlotAxis& axis, double low, double high) {
  const double rough = std::max(high - low, std::pow(10, 2 - axis.decimals)) / 7;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  axis.tick = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : 2);
  axis.min = std::floor(low / axis.tick) * axis.tick;
  axis.max = (std::floor(high / axis.tick) + 1) * axis.tick;
}

PlotAxis quality_axis(std::span<const Trial> trials, Measure measure, const std::string& levels) {
  if (!trials.empty() && trials[0].log_error())
    return {.label = "Log error" + levels + ", stops; less is better", .decimals = 4};
  if (measure == Measure::flip) return {.label = "FLIP" + levels + "; less is better", .decimals = 4};
  const bool with_alpha = !trials.empty() && trials[0].fidelity.psnr_with_alpha;
  return {(with_alpha ? "PSNR with alpha" : "PSNR") + levels + ", dB"};
}

/// Absent if it has no place on the axis.
std::optional<double> height_of(const LevelQuality& quality, Measure measure) {
  if (quality.log_error) return quality.log_error;
  if (measure == Measure::flip) return quality.flip;
  return std::isinf(quality.overall_psnr) ? std::nullopt : std::optional(quality.overall_psnr);
}

}  // namespace

std::vector<double> PlotAxis::ticks() const {
  std::vector<double> values;
  for (int i = 0; i <= std::lround((max - min) / tick); ++i) values.push_back(min + i * tick);
  return values;
}

void Plot::fit_axes() {
  double right = 0;
  double bottom = HUGE_VAL;
  double top = 0;
  for (const PlotSeries& curve : series) {
    for (const PlotPoint& point : curve.points) {
      right = std::max(right, point.x);
      bottom = std::min(bottom, point.y);
      top = std::max(top, point.y);
    }
  }
  round_off(x, 0, right);
  round_off(y, std::min(bottom, top), top);
}

Plot quality_plot(std::span<const Trial> trials, Against against, Measure measure) {
  const bool with_mips = !trials.empty() && std::ranges::all_of(trials, &Trial::has_mips);
  const auto rate = [with_mips](const Trial& trial) { return with_mips ? trial.mean_bpp : trial.bpp; };
  const auto quality = [with_mips](const Trial& trial) {
    return with_mips ? trial.on_screen() : trial.levels[0];
  };
  std::vector<Trial> ordered(trials.begin(), trials.end());
  std::ranges::stable_sort(ordered, {}, rate);
  Plot plot{{against == Against::fill_rate ? "Fill rate, % of BC1's"
             : with_mips                   ? "Bits per texel, over all levels"
                                           : "Bits per texel"},
            quality_axis(trials, measure, with_mips ? " of levels 0 to 3" : ""),
            {}};
  // Series keep the order of the trials, so that a format has one colour in all plots. Exact formats would
  // stretch FLIP's axis to 32 bpp, so they have none there either.
  const auto is_exact = [&](const Trial& trial) { return std::isinf(quality(trial).merit()); };
  for (const Trial& trial : trials) {
    const std::string name = curve_name(trial.spec);
    if (is_exact(trial) || std::ranges::find(plot.series, name, &PlotSeries::name) != plot.series.end())
      continue;
    PlotSeries& series = plot.series.emplace_back(PlotSeries{name, {}});
    for (const Trial& point : ordered) {
      const std::optional<double> ratio = point.fill_rate ? point.fill_rate->ratio_to_bc1 : std::nullopt;
      const std::optional<double> height = height_of(quality(point), measure);
      if (curve_name(point.spec) != name || is_exact(point) || !height ||
          (against == Against::fill_rate && !ratio))
        continue;
      series.points.push_back(
          {against == Against::size ? rate(point) : 100 * ratio.value_or(0), *height, point.spec.text()});
    }
  }
  plot.fit_axes();
  return plot;
}

Plot level_plot(std::span<const Trial> trials, Measure measure) {
  // The figures of a smaller level are those of a few blocks, and jump about.
  constexpr std::size_t fewest_texels = Extent{8, 8}.area();
  Plot plot{{.label = "Mip level", .decimals = 0}, quality_axis(trials, measure, ""), {}};
  int last_level = 1;
  for (const Trial& trial : trials) {
    PlotSeries& series = plot.series.emplace_back(PlotSeries{trial.spec.text(), {}});
    for (int level = 0; level < std::ssize(trial.levels); ++level) {
      if (level >= prominent_levels && level_extent(trial.size, level).area() < fewest_texels) break;
      last_level = std::max(last_level, level);
      if (const std::optional<double> height = height_of(trial.levels[level], measure))
        series.points.push_back({static_cast<double>(level), *height, series.name});
    }
  }
  plot.fit_axes();
  plot.x.max = last_level;
  plot.x.tick = 1;
  return plot;
}

std::array<int, 2> worst_region(ImageView source, ImageView decoded, Channels channels,
                                const Visibility& visibility) {
  const Plane errors = error_map(source, decoded, {region_side, region_side}, channels, visibility);
  const auto worst = static_cast<int>(std::max_element(errors.values().begin(), errors.values().end()) -
                                      errors.values().begin());
  const auto centre = [](int region, int side) {
    return (region * region_side + std::min(side, (region + 1) * region_side)) / 2;
  };
  return {centre(worst % errors.width(), source.width()), centre(worst / errors.width(), source.height())};
}

}  // namespace wavetex::app
