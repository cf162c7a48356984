#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "app/study/levels.hpp"
#include "renderer/fill_rate.hpp"

namespace wavetex::app {

/// One format, decoded in one way.
struct ChartRow {
  std::string name;
  /// Absent if the texture unit decodes it.
  std::optional<Decode> decode;
  FillRate rate;
  /// With any tile cache.
  std::size_t gpu_bytes = 0;
  /// Of all maps, over the prominent levels.
  LevelQuality quality;
};

/// Bars of speed, memory and quality for each row, grouped by the way to decode. `notes` go under the title.
/// The text is `text_height` pixels high, and the picture as high as the rows need.
[[nodiscard]] Image demo_chart(std::span<const ChartRow> rows, const std::string& title,
                               std::span<const std::string> notes, int width, int text_height);

}  // namespace wavetex::app
