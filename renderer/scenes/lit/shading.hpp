#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "renderer/scenes/lit/environment.hpp"
#include "renderer/scenes/lit/surface.hpp"

namespace wavetex {

/// The vertex stage of a lit program.
struct VertexStage {
  /// A string literal.
  std::string_view file;
  /// For both stages.
  std::string defines;
};

/// What the lit scenes share: a subject's materials, its environment and the key light.
class Shading {
 public:
  Shading(gl::Device& device, const Subject& subject, std::span<const Material> materials);

  /// For each material. With `Camera::image_alone`, they show that image.
  [[nodiscard]] std::span<const Surface> surfaces(const Camera& camera);
  /// For a scene with room for one material: the first that reads `Camera::image`.
  [[nodiscard]] int chosen_material(const Camera& camera) const;

  /// Where a material needs more than the driver gives one shader, puts textures that are decoded whole in
  /// the place of the costliest of `drawn`, which are `sources` or their look-ups in a cache.
  void fit(const Samplers& sources, Samplers& drawn);
  /// What to tell the user of that; empty if all fitted.
  [[nodiscard]] const std::string& shortfall() const { return shortfall_; }

  /// Binds all that the fragment stage needs. Materials with the same kinds of map share the program.
  [[nodiscard]] std::shared_ptr<const gl::Program> bind(const Surface& surface, const VertexStage& vertices,
                                                        const Samplers& samplers, const Camera& camera,
                                                        const glm::mat4& to_world) const;

  [[nodiscard]] bool has_panorama() const { return has_panorama_; }
  /// See `Environment::draw_background`.
  void draw_background(const Camera& camera, const glm::mat4& to_world, glm::vec2 half_view, Extent frame,
                       int passes) const;

 private:
  [[nodiscard]] glm::mat4 to_environment(const Camera& camera, const glm::mat4& to_world) const;
  [[nodiscard]] std::vector<Surface> showing_alone(int image) const;

  gl::Device& device_;
  std::shared_ptr<const Environment> environment_;
  bool has_panorama_;
  bool has_model_;
  std::vector<Material> materials_;
  std::vector<Surface::Map> maps_;
  std::vector<Surface> lit_;
  int alone_image_ = -1;
  std::vector<Surface> alone_;
  /// What one fragment shader has for a material.
  Sampler::Needs room_;
  std::map<std::weak_ptr<const Sampler>, std::shared_ptr<const Sampler>, std::owner_less<>> decoded_;
  std::string shortfall_;
};

}  // namespace wavetex
