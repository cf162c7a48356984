// Reverse water-filling (Cover and Thomas, "Elements of Information Theory", 10.3.3), with whole bits.
//
// Tiles of the level are taken to their principal colour axes and through a 5/3 wavelet whose subbands are
// scaled to be nearly orthonormal. Each block of details is then taken for Gaussian noise of its own
// variance. With w bits a value its error is variance / 4^w, times what a real quantiser loses, and it gets
// the w of least error plus lambda times bits. So a histogram of the blocks' variances gives rate and error
// at every lambda. Small blocks follow edges better but need a larger index, so each grid has a histogram for
// each size of block, and takes the best.

#include "app/study/packing/rate_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>
#include <glm/vec4.hpp>
#include <vector>

#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"

namespace wavetex::app {
namespace {

constexpr int tile_side = 64;
constexpr int most_tiles = 64;
constexpr int grids = 4;

// These were fitted to `adaptive` on photographs and materials.

/// The error of a quantiser of at least one bit, over an ideal one's.
constexpr double quantiser_loss = 1.25;
struct BlockKind {
  int side;
  /// For each point, whatever it stores.
  double index_bits;
  /// For each value that is stored.
  double mask_bits;
};
/// The smallest stands for a mask, which picks out single points.
constexpr std::array<BlockKind, 3> block_kinds{{{2, 0.67, 0.45}, {4, 0.67, 0}, {8, 0.15, 0}}};
/// Blocks that store nothing can be far larger than any of those.
constexpr double least_index_bits = 0.04;
constexpr double header_bytes = 100;

/// A variance's bin is the top of its float: 4 bins an octave, for 36 octaves from 2^-12.
struct Histogram {
  static constexpr int bins = 36 * 4;
  std::array<double, bins> values{};
  std::array<double, bins> energy{};

  void add(float sum_of_squares, int count) {
    const float variance = sum_of_squares / static_cast<float>(count);
    const int bin = std::clamp((std::bit_cast<std::int32_t>(variance) >> 21) - (127 - 12) * 4, 0, bins - 1);
    values[bin] += count;
    energy[bin] += sum_of_squares;
  }
};

struct Cost {
  double bits = 0;
  double error = 0;

  [[nodiscard]] double at(double lambda) const { return error + lambda * bits; }
};

Cost cost_of(const Histogram& histogram, double lambda, double mask_bits) {
  Cost total;
  for (int bin = 0; bin < Histogram::bins; ++bin) {
    const double count = histogram.values[bin];
    if (count == 0) continue;
    Cost best{0, histogram.energy[bin]};
    for (Cost wider{count * (1 + mask_bits), quantiser_loss * best.error / 4};
         wider.error > lambda * count / 4; wider = {wider.bits + count, wider.error / 4}) {
      if (wider.at(lambda) < best.at(lambda)) best = wider;
    }
    total = {total.bits + best.bits, total.error + best.error};
  }
  return total;
}

/// The principal axes of the differences between neighbours, as columns, by orthogonal iteration.
glm::mat3 colour_axes(ImageView level) {
  const auto colour = [&](int x, int y) {
    const Rgba texel = level.at(x, y);
    return glm::vec3(texel.r, texel.g, texel.b);
  };
  constexpr int sampled_rows = 32;
  glm::mat3 scatter(1);
  for (int y = 0; y < level.height(); y += ceil_div(level.height(), sampled_rows)) {
    for (int x = 1; x < level.width(); ++x) {
      const glm::vec3 step = colour(x, y) - colour(x - 1, y);
      scatter += glm::outerProduct(step, step);
    }
  }
  // Any start will do that is not at right angles to an axis.
  glm::vec3 first(0.7F, 0.6F, 0.4F);
  glm::vec3 second(0.5F, -0.8F, 0.2F);
  const auto across = [&first](glm::vec3 axis) { return axis - first * glm::dot(axis, first); };
  for (int round = 0; round < 24; ++round) {
    first = glm::normalize(scatter * first);
    const glm::vec3 next = across(scatter * second);
    second = glm::normalize(across(glm::dot(next, next) > 0 ? next : glm::vec3(first.y, -first.z, 1)));
  }
  return {first, second, glm::cross(first, second)};
}

using Tile = Grid<glm::vec4>;

/// One step of the 5/3 wavelet, in place, on `count` values that lie `stride` apart.
void lift(glm::vec4* values, std::ptrdiff_t stride, int count) {
  // The lengths of its two synthesis filters: the roots of 3/2 and of 23/32.
  constexpr float low_norm = 1.2247F;
  constexpr float high_norm = 0.8478F;
  const auto neighbours = [&](int i) {
    return values[std::abs(i - 1) * stride] + values[(i + 1 < count ? i + 1 : i - 1) * stride];
  };
  if (count < 2) return;
  for (int i = 1; i < count; i += 2) values[i * stride] -= 0.5F * neighbours(i);
  for (int i = 0; i < count; i += 2) values[i * stride] += 0.25F * neighbours(i);
  for (int i = 0; i < count; ++i) values[i * stride] *= i % 2 == 0 ? low_norm : high_norm;
}

struct Statistics {
  std::array<std::array<Histogram, block_kinds.size()>, grids> details;
  std::array<double, grids> points{};
  glm::dvec4 base_sum{0};
  glm::dvec4 base_squares{0};
  double base_points = 0;
  double texels = 0;

  void add_subband(const Tile& tile, int grid, int left, int top) {
    const int spacing = 2 << grid;
    for (std::size_t kind = 0; kind < block_kinds.size(); ++kind) {
      const int reach = block_kinds[kind].side * spacing;
      for (int block_y = top; block_y < tile.height(); block_y += reach) {
        for (int block_x = left; block_x < tile.width(); block_x += reach) {
          glm::vec4 squares(0);
          int count = 0;
          for (int y = block_y; y < std::min(block_y + reach, tile.height()); y += spacing) {
            for (int x = block_x; x < std::min(block_x + reach, tile.width()); x += spacing, ++count)
              squares += tile.at(x, y) * tile.at(x, y);
          }
          for (int c = 0; c < 4; ++c) details[grid][kind].add(squares[c], count);
          if (kind == 0) points[grid] += count;
        }
      }
    }
  }

  void add(Tile& tile) {
    const auto [width, height] = tile.size();
    for (int grid = 0; grid < grids; ++grid) {
      const int spacing = 1 << grid;
      for (int y = 0; y < height; y += spacing) lift(tile.row(y), spacing, ceil_div(width, spacing));
      for (int x = 0; x < width; x += spacing)
        lift(&tile.at(x, 0), std::ptrdiff_t{spacing} * width, ceil_div(height, spacing));
      add_subband(tile, grid, spacing, 0);
      add_subband(tile, grid, 0, spacing);
      add_subband(tile, grid, spacing, spacing);
    }
    for (int y = 0; y < height; y += 1 << grids) {
      for (int x = 0; x < width; x += 1 << grids, ++base_points) {
        const glm::dvec4 point(tile.at(x, y));
        base_sum += point;
        base_squares += point * point;
      }
    }
    texels += static_cast<double>(tile.size().area());
  }
};

Statistics statistics_of(ImageView level) {
  const glm::mat3 axes = colour_axes(level);
  const Extent tiles = block_grid(level.size(), {tile_side, tile_side});
  const auto all = static_cast<int>(tiles.area());
  const int taken = std::min(all, most_tiles);
  Statistics statistics;
  for (int i = 0; i < taken; ++i) {
    // One tile from each run of them, at a place that the golden ratio keeps from forming columns.
    const double within = std::fmod(i * 0.618034, 1.0);
    const int index = std::min(all - 1, static_cast<int>((i + (taken < all ? within : 0)) * all / taken));
    const int left = index % tiles.width * tile_side;
    const int top = index / tiles.width * tile_side;
    Tile tile({std::min(tile_side, level.width() - left), std::min(tile_side, level.height() - top)});
    for (int y = 0; y < tile.height(); ++y) {
      for (int x = 0; x < tile.width(); ++x) {
        const Rgba texel = level.at(left + x, top + y);
        tile.at(x, y) = {glm::vec3(texel.r, texel.g, texel.b) * axes, texel.a};
      }
    }
    statistics.add(tile);
  }
  return statistics;
}

Cost cost_of(const Statistics& statistics, const Histogram& base, double lambda) {
  Cost total = cost_of(base, lambda, 0);
  for (int grid = 0; grid < grids; ++grid) {
    Cost best{HUGE_VAL, HUGE_VAL};
    for (std::size_t kind = 0; kind < block_kinds.size(); ++kind) {
      Cost cost = cost_of(statistics.details[grid][kind], lambda, block_kinds[kind].mask_bits);
      const double index_bits = block_kinds[kind].index_bits * statistics.points[grid];
      cost.bits += kind + 1 < block_kinds.size()
                       ? index_bits
                       : std::clamp(cost.bits, least_index_bits * statistics.points[grid], index_bits);
      if (cost.at(lambda) < best.at(lambda)) best = cost;
    }
    total = {total.bits + best.bits, total.error + best.error};
  }
  return total;
}

}  // namespace

RateModel::RateModel(ImageView level, const Visibility& visibility) {
  const Statistics statistics = statistics_of(level);
  Histogram base;
  for (int c = 0; c < 4; ++c) {
    const double spread =
        statistics.base_squares[c] - square(statistics.base_sum[c]) / statistics.base_points;
    base.add(static_cast<float>(std::max(spread, 0.0)), static_cast<int>(statistics.base_points));
  }
  const auto area = static_cast<double>(level.size().area());
  const double shown_share = std::max(1.0, area - static_cast<double>(visibility.hidden_count())) / area;
  const double values = statistics.texels * shown_share * (has_alpha(level) ? 4 : 3);
  for (int step = 0; step < steps; ++step) {
    const Cost cost = cost_of(statistics, base, std::ldexp(step % 2 == 0 ? 1 : std::sqrt(2.0), step / 2 - 7));
    points_[step] = {header_bytes + cost.bits / 8 * area / statistics.texels, cost.error / values};
  }
}

RatePoint RateModel::at(int step) const { return points_[std::clamp(step, 0, steps - 1)]; }

double RateModel::bytes_for(double error) const {
  const auto* const worse =
      std::ranges::find_if(points_, [error](RatePoint point) { return point.error > error; });
  if (worse == points_.begin()) return worse->bytes;
  const RatePoint& better = worse[-1];
  if (worse == points_.end()) return better.bytes;
  return std::lerp(better.bytes, worse->bytes, (error - better.error) / (worse->error - better.error));
}

}  // namespace wavetex::app
