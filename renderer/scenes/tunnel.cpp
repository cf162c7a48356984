#include "renderer/scenes/tunnel.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "codecs/core/maths.hpp"
#include "renderer/scenes/lit/lit_scene.hpp"

namespace wavetex {
namespace {

// These agree with shaders/scenes/tunnel.vert.
constexpr int sides = 48;
constexpr float ring_length = 0.25F;
constexpr double path_length = 64;

/// Of the rings that are drawn, so many lie behind the camera, for when it turns.
constexpr int rings = 96;
constexpr int rings_behind = 8;
constexpr double units_per_second = 1.2;

/// What one frame shows of the tube.
struct View {
  float travelled = 0;
  glm::mat4 view_projection{1};
  int first_ring = 0;
};

/// Rings that have one texture.
struct Stretch {
  int first_ring = 0;
  int rings = 0;
  /// Which of the corridor's it is.
  int number = 0;
  /// Of the texture, along one unit.
  float repeats = 1;
};

enum class Tube { tunnel, corridor };

/// A quarter of the circumference, as near as whole rings allow, so that one square texture fills it.
constexpr int stretch_rings = 6;
/// Three turns of the path are two of the stretches.
constexpr double corridor_length = 3 * path_length;
static_assert(corridor_length == 2 * corridor_stretches * stretch_rings * ring_length);

View view_of(Tube tube, const Camera& camera, Extent frame) {
  const auto field_of_view = static_cast<float>(2 * std::atan(0.7 / std::max(camera.zoom, 0.5)));
  const auto travelled = static_cast<float>(
      std::fmod(camera.time * units_per_second, tube == Tube::tunnel ? path_length : corridor_length));
  return {travelled, perspective(field_of_view, frame, 0.05F, 30) * turned(camera.turn),
          static_cast<int>(std::floor(travelled / ring_length)) - rings_behind};
}

/// The tunnel is one stretch, of a texture of this size.
std::vector<Stretch> stretches_of(Tube tube, const View& view, Extent texture) {
  if (tube == Tube::tunnel) {
    // Texels stay square, and a whole number of repeats fits the loop.
    const double ideal = 2 / std::numbers::pi * texture.height / texture.width;
    return {{view.first_ring, rings, 0,
             static_cast<float>(std::clamp(std::round(ideal * path_length), 4.0, 256.0) / path_length)}};
  }
  std::vector<Stretch> stretches;
  const int end = view.first_ring + rings;
  for (int ring = view.first_ring; ring < end; ring += stretches.back().rings) {
    stretches.push_back({ring, std::min(stretch_rings - modulo(ring, stretch_rings), end - ring),
                         modulo(ring, corridor_stretches * stretch_rings) / stretch_rings,
                         1 / (stretch_rings * ring_length)});
  }
  return stretches;
}

void draw_stretch(gl::Device& device, const gl::Program& program, const View& view, const Stretch& stretch,
                  int passes) {
  program.set("travelled", view.travelled);
  program.set("view_projection", view.view_projection);
  program.set("first_ring", stretch.first_ring);
  program.set("repeats", stretch.repeats);
  glEnable(GL_DEPTH_TEST);
  device.draw(program, 6 * sides * stretch.rings, passes);
  glDisable(GL_DEPTH_TEST);
}

class PictureTube : public Scene {
 public:
  PictureTube(gl::Device& device, const Subject& subject, Tube tube)
      : Scene(device), tube_(tube), sizes_(image_sizes(subject)) {}

 private:
  void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
             int passes) override {
    target.begin({0, 0, 0, 255});
    const View view = view_of(tube_, camera, target.size());
    const bool shows_one = tube_ == Tube::tunnel || camera.image_alone;
    for (const Stretch& stretch : stretches_of(tube_, view, sizes_[shown_image(camera, sizes_.size())])) {
      const auto& sampler =
          samplers[shows_one ? shown_image(camera, samplers.size()) : stretch.number % samplers.size()];
      const auto program =
          albedo_program(device(), "scenes/tunnel.vert", "scenes/tunnel.frag", sampler, camera,
                         tube_ == Tube::tunnel ? Constants::compiled_in : Constants::uniform_block);
      program->set("least_alpha", sampler->texels().description.alpha == Alpha::data ? 1.0F : 0.0F);
      sampler->bind();
      draw_stretch(device(), *program, view, stretch, passes);
    }
  }

  Tube tube_;
  std::vector<Extent> sizes_;
};

class MaterialTube : public LitScene {
 public:
  MaterialTube(gl::Device& device, const Subject& subject, Tube tube)
      : LitScene(device, subject, subject.materials), tube_(tube) {}

 private:
  void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
             int passes) override {
    target.begin({0, 0, 0, 255});
    const View view = view_of(tube_, camera, target.size());
    const std::span<const Surface> surfaces = shading().surfaces(camera);
    const Surface& chosen = surfaces[shading().chosen_material(camera)];
    const VertexStage vertices{"scenes/tunnel.vert", "#define TUBE\n#define ANY_WINDING\n"};
    for (const Stretch& stretch : stretches_of(tube_, view, chosen.picture_size())) {
      const Surface& surface = tube_ == Tube::tunnel ? chosen : surfaces[stretch.number % surfaces.size()];
      draw_stretch(device(), *shading().bind(surface, vertices, samplers, camera, glm::mat4(1)), view,
                   stretch, passes);
    }
  }

  Tube tube_;
};

std::unique_ptr<Scene> make_tube(gl::Device& device, const Subject& subject, Tube tube) {
  if (is_loose_material(subject)) return std::make_unique<MaterialTube>(device, subject, tube);
  return std::make_unique<PictureTube>(device, subject, tube);
}

}  // namespace

std::unique_ptr<Scene> make_corridor_scene(gl::Device& device, const Subject& subject) {
  return make_tube(device, subject, Tube::corridor);
}

std::unique_ptr<Scene> make_tunnel_scene(gl::Device& device, const Subject& subject) {
  return make_tube(device, subject, Tube::tunnel);
}

}  // namespace wavetex
