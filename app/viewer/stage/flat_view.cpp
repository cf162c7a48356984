#include "app/viewer/stage/flat_view.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "codecs/core/maths.hpp"

namespace wavetex::app {

Extent flat_size(const State& state, Extent texture) { return level_extent(texture, state.mip); }

bool is_texel_for_pixel(const State& state, Extent texture, Extent pane) {
  // A copied command line gives the zoom to a few digits only.
  constexpr double tolerance = 1e-4;
  return state.scene == "flat" &&
         std::abs(state.camera.zoom / unit_zoom(flat_size(state, texture), pane) - 1) < tolerance;
}

Camera drawn_camera(const State& state, Extent texture, Extent pane) {
  Camera camera = state.camera;
  if (!is_texel_for_pixel(state, texture, pane)) return camera;
  const Extent size = flat_size(state, texture);
  const glm::dvec2 texels(size.width, size.height);
  const glm::dvec2 half_pane = 0.5 * glm::dvec2(pane.width, pane.height);
  // The corner is most often on a whole or a half texel, so the rounding must not break at either.
  const glm::dvec2 corner = glm::floor(camera.centre * texels - half_pane + 0.25);
  camera.zoom = unit_zoom(size, pane);
  camera.centre = (corner + half_pane) / texels;
  return camera;
}

FlatMapping flat_mapping(const State& state, Extent texture, Extent pane) {
  return {drawn_camera(state, texture, pane), flat_size(state, texture), pane};
}

std::pair<int, int> shown_columns(const State& state, int side, Extent pane) {
  // FLIP's filters reach across the divider, and its mean is of the whole frame.
  if (state.magnifier || (state.mode != ViewMode::wipe && !state.amplifies_error())) return {0, pane.width};
  const int divider = static_cast<int>(std::lround(state.divider * static_cast<float>(pane.width)));
  return side == 0 ? std::pair(0, divider) : std::pair(divider, pane.width);
}

Sight sight_of(const State& state, int side, Extent texture, Extent pane) {
  const int last = full_level_count(texture) - 1;
  Sight sight{.level = std::min(state.mip + state.sides[side].dropped_levels, last),
              .flat = state.scene == "flat",
              .image = state.camera.image};
  if (!sight.flat) return sight;

  const FlatMapping mapping = flat_mapping(state, texture, pane);
  if (uses_mips(state.filtering)) {
    const double texels_per_pixel = unit_zoom(flat_size(state, texture), pane) / state.camera.zoom;
    sight.level =
        std::clamp(state.mip + static_cast<int>(std::lround(std::log2(texels_per_pixel))), sight.level, last);
  }
  const auto [left, right] = shown_columns(state, side, pane);
  sight.from = mapping.uv_at({left, 0});
  sight.to = mapping.uv_at({right, pane.height});
  for (int axis = 0; axis < 2 && state.camera.tiled; ++axis) {
    const double tile = std::floor(sight.from[axis]);
    sight.to[axis] -= tile;
    // A seam in view shows both ends of the texture.
    sight.from[axis] = sight.to[axis] > 1 ? 0 : sight.from[axis] - tile;
  }
  sight.from = glm::clamp(sight.from, 0.0, 1.0);
  sight.to = glm::clamp(sight.to, 0.0, 1.0);
  return sight;
}

}  // namespace wavetex::app
