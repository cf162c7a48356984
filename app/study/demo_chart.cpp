#include "app/study/demo_chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "assets/generated/canvas.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

using assets::Canvas;

constexpr Rgba ground{27, 30, 36};
constexpr Rgba ink{224, 228, 235};
constexpr Rgba dim_ink{146, 154, 168};
constexpr std::array<std::string_view, 4> ways{"By the texture unit", "In the shader, at each sample",
                                               "In the shader, on load", "Through the tile cache"};

std::size_t way_of(const ChartRow& row) { return row.decode ? 1 + static_cast<std::size_t>(*row.decode) : 0; }

struct Column {
  std::string heading;
  /// A bar starts at 0, and an infinite one is a little longer than any other.
  std::function<double(const ChartRow&)> length;
  std::function<std::string(const ChartRow&)> text;
};

std::array<Column, 3> columns(bool is_hdr) {
  // Below this nothing is of use, and from 0 all bars would look alike.
  constexpr double least_decibels = 20;
  return {
      {{"Mpixel/s; more is better", [](const ChartRow& row) { return row.rate.megapixels_per_second; },
        [](const ChartRow& row) {
          return fmt::format("{:.1f}{}{}", row.rate.megapixels_per_second,
                             row.rate.emulated ? " emulated" : "", row.rate.is_steady() ? "" : " !");
        }},
       {"GPU memory; less is better", [](const ChartRow& row) { return static_cast<double>(row.gpu_bytes); },
        [](const ChartRow& row) { return byte_count_text(static_cast<double>(row.gpu_bytes)); }},
       {is_hdr ? "Log error; less is better" : "PSNR with mips, from 20 dB",
        [](const ChartRow& row) {
          return row.quality.log_error.value_or(std::max(row.quality.overall_psnr - least_decibels, 0.0));
        },
        [](const ChartRow& row) {
          return std::isinf(row.quality.merit()) ? "exact"
                 : row.quality.log_error         ? fmt::format("{:.4f}", *row.quality.log_error)
                                                 : fmt::format("{:.1f} dB", row.quality.overall_psnr);
        }}}};
}

}  // namespace

Image demo_chart(std::span<const ChartRow> rows, const std::string& title, std::span<const std::string> notes,
                 int width, int text_height) {
  std::vector<ChartRow> grouped(rows.begin(), rows.end());
  std::ranges::stable_sort(grouped, {}, way_of);
  const auto height = static_cast<float>(text_height);
  const int line = text_height + text_height / 8;
  const int margin = text_height / 2;
  const auto lines = static_cast<int>(grouped.size() + notes.size()) + 3;
  Image image({width, lines * line + 2 * margin}, ground);
  Canvas canvas(image);
  int baseline = margin + line * 3 / 4;
  canvas.text(margin, baseline, height, title, ink);
  for (const std::string& note : notes) canvas.text(margin, baseline += line, height, note, dim_ink);
  baseline += line;
  for (int x = margin, way = 0; way < std::ssize(ways); ++way) {
    canvas.fill({x, baseline - line * 2 / 3, line * 2 / 3, line * 2 / 3}, category_colour(way));
    x = canvas.text(x + line, baseline, height, ways[way], ink) + line;
  }
  baseline += line;

  int left = 0;
  for (int i = 0; i < std::ssize(grouped); ++i)
    left =
        std::max(left, canvas.text(margin, baseline + (i + 1) * line, height, grouped[i].name, ink) + line);
  const int column_width = (width - left) / 3;
  const int longest_bar = std::max(column_width - 7 * text_height, 1);
  for (const Column& column : columns(!grouped.empty() && grouped[0].quality.log_error)) {
    canvas.text(left, baseline, height, column.heading, dim_ink);
    double most = 1e-9;
    for (const ChartRow& row : grouped)
      most = std::max(most, std::isinf(column.length(row)) ? 0 : column.length(row));
    constexpr double lead_of_exact = 1.15;
    if (std::ranges::any_of(grouped, [&](const ChartRow& row) { return std::isinf(column.length(row)); }))
      most *= lead_of_exact;
    for (int i = 0; i < std::ssize(grouped); ++i) {
      const int y = baseline + (i + 1) * line;
      const int bar =
          std::max(1, static_cast<int>(std::min(column.length(grouped[i]) / most, 1.0) * longest_bar));
      canvas.fill({left, y - line * 2 / 3, bar, line * 3 / 4}, category_colour(way_of(grouped[i])));
      canvas.text(left + bar + margin, y, height, column.text(grouped[i]), ink);
    }
    left += column_width;
  }
  return image;
}

}  // namespace wavetex::app
