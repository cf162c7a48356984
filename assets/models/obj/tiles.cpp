// UDIM: each unit square of uv space has a picture of its own, numbered 1001 + u + 10 v.

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "assets/models/obj/obj.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::obj {
namespace {

constexpr int first_tile = 1001;
/// Numbers end at 2000.
constexpr glm::ivec2 tile_grid(10, 100);

using Polygon = std::vector<glm::ivec3>;

class Cutter {
 public:
  Cutter(Model& model, std::size_t& triangles) : model_(model), triangles_(triangles) {}

  /// Gives `take` each piece of a convex polygon between two grid lines across `axis`, with the number of
  /// that strip. All that lies off the grid is in strip -1 or in the one after the last.
  template <class Take>
  void cut_into_strips(Polygon polygon, int axis, const Take& take) {
    // A rounding error in an exporter's uvs makes no sliver.
    constexpr float slack = 1e-4F;
    float low = HUGE_VALF;
    float high = -HUGE_VALF;
    for (const glm::ivec3 corner : polygon) {
      low = std::min(low, coordinate(corner, axis));
      high = std::max(high, coordinate(corner, axis));
    }
    const auto strip_at = [&](float at) {
      return static_cast<int>(std::floor(std::clamp(at, -1.0F, static_cast<float>(tile_grid[axis]))));
    };
    int strip = strip_at(low + slack);
    for (const int last = strip_at(high - slack); strip < last; ++strip)
      take(cut_off_below(polygon, axis, static_cast<float>(strip + 1)), strip);
    take(std::move(polygon), strip);
  }

 private:
  /// With v up the picture, as tiles count.
  [[nodiscard]] float coordinate(glm::ivec3 corner, int axis) const {
    const glm::vec2 uv = model_.uvs[corner.y];
    return axis == 0 ? uv.x : 1 - uv.y;
  }

  /// Sutherland and Hodgman's clipping, keeping both sides. `polygon` becomes what lies above `line`.
  Polygon cut_off_below(Polygon& polygon, int axis, float line) {
    // A cut through a convex polygon makes two more triangles at most.
    if ((triangles_ += 2) > max_triangles)
      fail(ErrorKind::too_large, "the model is too large once cut into UDIM tiles: the limit is {} triangles",
           max_triangles);
    Polygon below;
    Polygon above;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const glm::ivec3 from = polygon[i];
      const glm::ivec3 to = polygon[(i + 1) % polygon.size()];
      const float start = coordinate(from, axis) - line;
      const float end = coordinate(to, axis) - line;
      if (start <= 0) below.push_back(from);
      if (start >= 0) above.push_back(from);
      if (start == 0 || end == 0 || (start < 0) == (end < 0)) continue;
      // Always from the lower end, so that both triangles on an edge get the very same point.
      below.push_back(start < 0 ? between(from, to, start / (start - end))
                                : between(to, from, end / (end - start)));
      above.push_back(below.back());
    }
    polygon = std::move(above);
    return below;
  }

  glm::ivec3 between(glm::ivec3 a, glm::ivec3 b, float share) {
    const auto add = [share](auto& values, int from, int to) {
      if (values.empty() || from < 0 || to < 0) return -1;
      values.push_back(glm::mix(values[from], values[to], share));
      return static_cast<int>(values.size()) - 1;
    };
    add(model_.colours, a.x, b.x);
    return {add(model_.positions, a.x, b.x), add(model_.uvs, a.y, b.y), add(model_.normals, a.z, b.z)};
  }

  Model& model_;
  std::size_t& triangles_;
};

}  // namespace

glm::ivec2 place_of_tile(int tile) {
  return {(tile - first_tile) % tile_grid.x, (tile - first_tile) / tile_grid.x};
}

std::optional<std::string> name_of_tile(std::string_view pattern, int tile) {
  const glm::ivec2 place = place_of_tile(tile);
  const std::string lower = to_lower(pattern);
  // The last counts from u1_v1.
  for (const std::string_view token : {"<udim>", "%(udim)d", "<uvtile>"}) {
    const std::size_t at = lower.find(token);
    if (at == std::string::npos) continue;
    return std::string(pattern).replace(
        at, token.size(),
        token == "<uvtile>" ? fmt::format("u{}_v{}", place.x + 1, place.y + 1) : std::to_string(tile));
  }
  return std::nullopt;
}

std::map<int, std::vector<glm::ivec3>> cut_into_tiles(std::span<const glm::ivec3> corners, Model& model,
                                                      std::size_t& triangles) {
  std::map<int, std::vector<glm::ivec3>> tiles;
  const auto add = [&](const Polygon& polygon, int u, int v) {
    const bool is_on_grid = u >= 0 && u < tile_grid.x && v >= 0 && v < tile_grid.y;
    for (std::size_t i = 2; i < polygon.size(); ++i) {
      std::vector<glm::ivec3>& tile = tiles[is_on_grid ? first_tile + u + tile_grid.x * v : no_tile];
      tile.insert(tile.end(), {polygon[0], polygon[i - 1], polygon[i]});
    }
  };
  Cutter cutter(model, triangles);
  for (std::size_t first = 0; first < corners.size(); first += 3) {
    Polygon triangle{corners[first], corners[first + 1], corners[first + 2]};
    if (std::ranges::any_of(triangle, [](glm::ivec3 corner) { return corner.y < 0; })) {
      add(triangle, 0, 0);
      continue;
    }
    cutter.cut_into_strips(std::move(triangle), 0, [&](Polygon column, int u) {
      cutter.cut_into_strips(std::move(column), 1, [&](const Polygon& piece, int v) { add(piece, u, v); });
    });
  }
  return tiles;
}

}  // namespace wavetex::obj
