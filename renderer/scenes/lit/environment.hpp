#pragma once

#include <memory>
#include <string>

#include "renderer/scenes/scene.hpp"

namespace wavetex {

/// The light from all round a lit scene, prefiltered for every roughness.
class Environment {
 public:
  /// How many textures a lit shader samples besides its material's.
  static constexpr int textures = 2;

  /// Of an equirectangular panorama, or of the generated studio if that is null. The device keeps the studio,
  /// and the last panorama.
  [[nodiscard]] static std::shared_ptr<const Environment> of(gl::Device& device,
                                                             const std::shared_ptr<const HdrImage>& panorama);
  /// `side` is that of the cube map that mirrors see.
  Environment(gl::Device& device, const HdrImage& panorama, int side);

  /// What `shaders/scenes/lit/lights.glsl` needs before it.
  [[nodiscard]] static std::string defines();
  /// `to_environment` turns the shader's directions into the panorama's.
  void bind(const gl::Program& program, const glm::mat4& to_environment) const;
  /// Covers the bound target, whose right edge and top lie at `half_view` when they are 1 from the eye.
  void draw_background(gl::Device& device, const Camera& camera, const glm::mat4& to_environment,
                       glm::vec2 half_view, Extent frame, int passes) const;

 private:
  gl::Texture panorama_;
  gl::Texture prefiltered_;
  std::shared_ptr<const gl::Texture> reflectance_;
};

}  // namespace wavetex
