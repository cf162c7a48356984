// Most of a map's error may lie in a few busy places, which an even sample would miss. So a tile's chance of
// being picked grows with its contrast, and it counts for less in proportion: importance sampling.

#include "app/study/packing/tile_sample.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "app/study/packing/storing.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::app {
namespace {

/// A multiple of most blocks' sides.
constexpr int tile_side = 24;

/// The RMS step to the neighbours, along the tile's two diagonals.
double contrast_of(ImageView level, int left, int top) {
  const auto at = [&](int x, int y) {
    return level.at(std::min(left + x, level.width() - 1), std::min(top + y, level.height() - 1));
  };
  double sum = 0;
  for (int i = 0; i < tile_side; ++i) {
    sum += texel_error(at(i, i), at(i + 1, i + 1), true, false) +
           texel_error(at(tile_side - i, i), at(tile_side - i - 1, i + 1), true, false);
  }
  return std::sqrt(sum / (2 * tile_side));
}

}  // namespace

double texel_error(Rgba original, Rgba shown, bool with_alpha, bool hides_colour) {
  int sum = with_alpha ? square(original.a - shown.a) : 0;
  for (int c = 0; c < 3 && !hides_colour; ++c) sum += square(original[c] - shown[c]);
  return sum / (with_alpha ? 4.0 : 3.0);
}

TileSample::TileSample(const SourceImage& map, std::span<const ImageView> levels, int tiles_per_level)
    : map_(map), levels_(levels) {
  for (int level = 0; level < std::ssize(levels); ++level) pick_tiles(level, tiles_per_level);
}

void TileSample::pick_tiles(int level, int count) {
  const Extent grid = block_grid(levels_[level].size(), {tile_side, tile_side});
  const auto all = static_cast<int>(grid.area());
  const auto tile = [&](int i, double weight) {
    return Tile{level, i % grid.width * tile_side, i / grid.width * tile_side, weight};
  };
  if (all <= count) {
    for (int i = 0; i < all; ++i) tiles_.push_back(tile(i, 1.0 / all));
    return;
  }
  // Even a flat tile has a chance, since a format may miss its colour.
  constexpr double least_chance = 0.25;
  std::vector<std::pair<double, int>> chances;
  double total = 0;
  for (int i = 0; i < all; ++i) {
    chances.emplace_back(least_chance + contrast_of(levels_[level], tile(i, 0).left, tile(i, 0).top), i);
    total += chances.back().first;
  }
  // Even strides through the tiles, in order of their contrast, take some of every kind.
  std::ranges::sort(chances);
  const double stride = total / count;
  double next = stride / 2;
  for (const auto& [chance, i] : chances) {
    for (next -= chance; next < 0; next += stride) tiles_.push_back(tile(i, stride / chance / all));
  }
}

TileSample::Estimate TileSample::estimate(const Spec& spec, Swizzle swizzle) const {
  const Format& format = format_of(spec);
  const Extent block = format.layout ? format.layout(spec).block : format.region;
  const auto whole_blocks = [](int side) { return std::max(1, (tile_side + side / 2) / side) * side; };
  const Extent size{whole_blocks(block.width), whole_blocks(block.height)};
  const auto count = static_cast<int>(tiles_.size());

  SourceImage strip{.image = Image({size.width * count, size.height}),
                    .colour_space = map_.colour_space,
                    .description = map_.description,
                    .alpha_is_guessed = map_.alpha_is_guessed};
  for (int i = 0; i < count; ++i) {
    const ImageView level = levels_[tiles_[i].level];
    const int left = tiles_[i].left / block.width * block.width;
    const int top = tiles_[i].top / block.height * block.height;
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        strip.image.at(i * size.width + x, y) =
            level.at(std::min(left + x, level.width() - 1), std::min(top + y, level.height() - 1));
      }
    }
  }
  const Texture texture = store_first_level(strip, spec, swizzle);
  const Image decoded = decode(texture);
  const Visibility visibility(strip.image, spec, strip.described().description);
  // A format that keeps only the cut-out keeps all that is seen of its alpha.
  const bool with_alpha =
      has_alpha(map_.image) && !(format.holds_cutout && format.channels != Channels::rgba);

  Estimate estimate{std::vector<double>(levels_.size())};
  for (int i = 0; i < count; ++i) {
    double sum = 0;
    for (int y = 0; y < size.height; ++y) {
      for (int x = i * size.width; x < (i + 1) * size.width; ++x)
        sum += texel_error(strip.image.at(x, y), decoded.at(x, y), with_alpha, !visibility.shows(x, y));
    }
    estimate.errors[tiles_[i].level] += tiles_[i].weight * sum / static_cast<double>(size.area());
  }
  for (const ImageView level : levels_)
    estimate.bytes +=
        bits_per_texel(gpu_bytes(texture), texture.size) / 8 * static_cast<double>(level.size().area());
  return estimate;
}

}  // namespace wavetex::app
