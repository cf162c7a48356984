#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "app/study/trial.hpp"

// Plots as data, which the viewer and the report each draw in their own way.

namespace wavetex::app {

struct PlotAxis {
  std::string label;
  double min = 0;
  double max = 1;
  double tick = 1;
  /// Of a point's value, where it is written out.
  int decimals = 2;

  /// From 0 at `min` to 1 at `max`.
  [[nodiscard]] double share(double value) const { return (value - min) / (max - min); }
  [[nodiscard]] std::vector<double> ticks() const;
};

struct PlotPoint {
  double x = 0;
  double y = 0;
  /// What a click applies, or a tooltip names.
  std::string setting;
};

struct PlotSeries {
  std::string name;
  std::vector<PlotPoint> points;
};

struct Plot {
  PlotAxis x;
  PlotAxis y;
  std::vector<PlotSeries> series;

  /// Fits the axes to the points, with round ticks. The x axis starts at 0.
  void fit_axes();
};

enum class Against { size, fill_rate };

/// PSNR counts alpha if the source has one. For an HDR source, the log error stands for both.
enum class Measure { psnr, flip };

/// Quality against size or fill rate, both with mips if every trial has them. Each tunable format has a
/// curve. Exact results are left out.
[[nodiscard]] Plot quality_plot(std::span<const Trial> trials, Against against,
                                Measure measure = Measure::psnr);

/// Quality against mip level, with a series for each trial.
[[nodiscard]] Plot level_plot(std::span<const Trial> trials, Measure measure);

/// The RMS error of the texels in a square of this side is what makes a region the worst.
inline constexpr int region_side = 16;

/// The centre of the region with the largest error, in texels.
[[nodiscard]] std::array<int, 2> worst_region(ImageView source, ImageView decoded, Channels channels,
                                              const Visibility& visibility);

}  // namespace wavetex::app
