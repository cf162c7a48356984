#pragma once

#include <memory>

#include "renderer/scenes/scene.hpp"

namespace wavetex {

/// How a flat picture lies in a frame.
struct FlatMapping {
  /// The uv of the frame's top left corner.
  glm::dvec2 origin;
  glm::dvec2 uv_per_pixel;

  FlatMapping(const Camera& camera, Extent texture, Extent frame);
  [[nodiscard]] glm::dvec2 uv_at(glm::dvec2 pixel) const { return origin + pixel * uv_per_pixel; }
  [[nodiscard]] glm::dvec2 pixel_at(glm::dvec2 uv) const { return (uv - origin) / uv_per_pixel; }
};

/// The zoom that puts each texel on one pixel.
[[nodiscard]] double unit_zoom(Extent texture, Extent frame);

/// `Camera::image`, unlit, with alpha kept; transparent beside the picture.
[[nodiscard]] std::unique_ptr<Scene> make_flat_scene(gl::Device& device, const Subject& subject);
/// The same, with every image taken to have this size.
[[nodiscard]] std::unique_ptr<Scene> make_flat_scene(gl::Device& device, Extent texture);

}  // namespace wavetex
