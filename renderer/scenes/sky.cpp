#include "renderer/scenes/sky.hpp"

#include <algorithm>
#include <cmath>

namespace wavetex {
namespace {

class SkyScene : public Scene {
 public:
  explicit SkyScene(gl::Device& device) : Scene(device) {}

 private:
  void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
             int passes) override {
    constexpr double radians_per_second = 0.15;
    const auto field_of_view = static_cast<float>(2 * std::atan(0.8 / std::max(camera.zoom, 0.4)));
    const glm::mat4 view_projection = perspective(field_of_view, target.size(), 0.1F, 2) *
                                      turned(camera.turn + glm::vec2(radians_per_second * camera.time, 0));
    target.bind();
    for (int face = 0; face < cube_faces; ++face) {
      const auto& sampler = samplers[std::ssize(samplers) == cube_faces ? face : 0];
      const auto program = albedo_program(device(), "scenes/sky.vert", "scenes/flat.frag", sampler, camera,
                                          Constants::uniform_block);
      program->set("face", face);
      program->set("view_projection", view_projection);
      sampler->bind();
      device().draw(*program, 6, passes);
    }
  }
};

}  // namespace

std::unique_ptr<Scene> make_sky_scene(gl::Device& device) { return std::make_unique<SkyScene>(device); }

}  // namespace wavetex
