#pragma once

#include <span>
#include <vector>

#include "app/study/packing/curve.hpp"

// What a format that codes its blocks apart makes of a map, from a few tiles of each level.

namespace wavetex::app {

/// The squared error of one texel, as a mean over its channels. Colour that is hidden has none.
[[nodiscard]] double texel_error(Rgba original, Rgba shown, bool with_alpha, bool hides_colour);

class TileSample {
 public:
  /// `levels` are the map's, from the first on. Both must outlive the sample.
  TileSample(const SourceImage& map, std::span<const ImageView> levels, int tiles_per_level);

  struct Estimate {
    /// The mean squared error of each level.
    std::vector<double> errors;
    /// Of all those levels.
    double bytes = 0;
  };
  /// Encodes the tiles.
  [[nodiscard]] Estimate estimate(const Spec& spec, Swizzle swizzle) const;

 private:
  struct Tile {
    int level = 0;
    int left = 0;
    int top = 0;
    /// The share of its level that it stands for.
    double weight = 0;
  };

  void pick_tiles(int level, int count);

  const SourceImage& map_;
  std::span<const ImageView> levels_;
  std::vector<Tile> tiles_;
};

}  // namespace wavetex::app
