#include "renderer/scenes/model.hpp"

#include <glm/ext/matrix_transform.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "assets/generated/knot.hpp"
#include "assets/generated/solids.hpp"
#include "assets/picture_material.hpp"
#include "renderer/scenes/lit/light_blending.hpp"
#include "renderer/scenes/lit/lit_scene.hpp"
#include "renderer/scenes/lit/mesh.hpp"

namespace wavetex {
namespace {

constexpr Rgba backdrop{38, 42, 52, 255};
/// From the eye to the middle of a model whose radius is 1, and the tangent of half the angle that holds it.
constexpr float eye_distance = 3.2F;
constexpr double fitting_half_view = 0.33;
constexpr float radians_per_second = 0.25F;
constexpr float start_yaw = -0.5F;
constexpr float start_pitch = 0.4F;
/// Lower, so that the horizon shows.
constexpr float start_pitch_in_panorama = 0.12F;

Model mesh_of(Solid solid, Extent picture) {
  const float aspect = static_cast<float>(picture.width) / static_cast<float>(picture.height);
  return solid == Solid::ball   ? assets::ball_mesh(aspect)
         : solid == Solid::cube ? assets::cube_mesh(aspect)
                                : assets::plane_mesh(aspect);
}

class ModelScene : public LitScene {
 public:
  /// With no model, one of the materials goes on `Camera::solid`.
  ModelScene(gl::Device& device, const Subject& subject, std::shared_ptr<const Model> model,
             std::span<const Material> materials)
      : LitScene(device, subject, materials) {
    if (model) own_mesh_.emplace(std::move(model));
  }

 private:
  /// What all the draws of a frame share.
  struct Frame {
    const Samplers& samplers;
    const Camera& camera;
    Mesh& mesh;
    glm::mat4 model_view;
    glm::mat4 projection;
    glm::mat4 to_world;
    int passes;
  };

  void shade(const Samplers& samplers, const Camera& camera, const gl::RenderTarget& target,
             int passes) override {
    const Extent size = target.size();
    const double aspect = 1.0 * size.width / size.height;
    const double half_view = fitting_half_view * std::max(1.0, 1 / aspect) / camera.zoom;
    const glm::vec2 turn = turn_at(camera);
    Mesh& mesh = own_mesh_ ? *own_mesh_ : solid_mesh(camera);
    // In the studio the model is on a turntable. In a panorama the eye goes round it.
    const Frame frame{
        samplers,
        camera,
        mesh,
        glm::translate(glm::mat4(1), {0, 0, -eye_distance}) * turned(turn) * mesh.to_unit_sphere(),
        perspective(static_cast<float>(2 * std::atan(half_view)), size, eye_distance - 1.1F,
                    eye_distance + 1.1F),
        glm::transpose(turned({shading().has_panorama() ? turn.x : 0, turn.y})),
        passes};
    target.begin(backdrop);
    if (shading().has_panorama() && !camera.image_alone)
      shading().draw_background(camera, frame.to_world, glm::vec2(aspect * half_view, half_view), size,
                                passes);

    glEnable(GL_DEPTH_TEST);
    // The projection turns the picture over, and so the winding.
    glFrontFace(GL_CW);
    const auto restore = [] {
      glFrontFace(GL_CCW);
      glDisable(GL_CULL_FACE);
      glDisable(GL_DEPTH_TEST);
    };
    try {
      draw_parts(frame, target);
    } catch (...) {
      restore();
      throw;
    }
    restore();
  }

  void draw_parts(const Frame& frame, const gl::RenderTarget& target) {
    const std::vector<Part>& parts = frame.mesh.model().parts;
    std::vector<int> blended;
    for (int part = 0; part < std::ssize(parts); ++part) {
      if (surface_of(frame, part).material().alpha_mode == AlphaMode::blend) {
        blended.push_back(part);
      } else {
        device().draw(*bind_part(frame, part), static_cast<int>(parts[part].corners.size()), frame.passes);
      }
    }
    if (blended.empty()) return;
    const LightBlending blending(target);
    const glm::vec3 eye(glm::inverse(glm::dmat4(frame.model_view))[3]);
    for (const BlendOrder::Run& run : frame.mesh.bind_order(blended, eye)) {
      const auto program = bind_part(frame, run.part);
      program->set("first_in_order", run.first);
      program->set("writes_light", blending.takes_light() ? 1 : 0);
      device().draw(*program, 3 * run.count, frame.passes);
    }
  }

  [[nodiscard]] std::shared_ptr<const gl::Program> bind_part(const Frame& frame, int part) {
    const Surface& surface = surface_of(frame, part);
    const Material& material = surface.material();
    const bool hides_its_inside =
        !own_mesh_ && frame.camera.solid != Solid::plane && material.alpha_mode == AlphaMode::opaque;
    material.double_sided && !hides_its_inside ? glDisable(GL_CULL_FACE) : glEnable(GL_CULL_FACE);
    auto program = shading().bind(surface, frame.mesh.vertex_stage(part, surface, !frame.camera.image_alone),
                                  frame.samplers, frame.camera, frame.to_world);
    program->set("model_view", frame.model_view);
    program->set("projection", frame.projection);
    frame.mesh.bind(part);
    return program;
  }

  [[nodiscard]] const Surface& surface_of(const Frame& frame, int part) {
    return shading().surfaces(frame.camera)[own_mesh_ ? frame.mesh.model().parts[part].material
                                                      : shading().chosen_material(frame.camera)];
  }

  [[nodiscard]] glm::vec2 turn_at(const Camera& camera) {
    const double angle = radians_per_second * camera.time;
    // A plane sways, since it has nothing to show from the side.
    const bool sways = !own_mesh_ && camera.solid == Solid::plane;
    return camera.turn + glm::vec2(sways ? start_yaw * std::cos(2 * angle) : start_yaw + angle,
                                   shading().has_panorama() ? start_pitch_in_panorama : start_pitch);
  }

  /// In the shape of the material's first map, so that its texels are square.
  [[nodiscard]] Mesh& solid_mesh(const Camera& camera) {
    const Surface& surface = shading().surfaces(camera)[shading().chosen_material(camera)];
    const std::pair wanted(camera.solid, surface.picture_size());
    if (std::exchange(solid_, wanted) != wanted || !solid_mesh_)
      solid_mesh_.emplace(std::make_shared<Model>(mesh_of(wanted.first, wanted.second)));
    return *solid_mesh_;
  }

  std::optional<Mesh> own_mesh_;
  std::pair<Solid, Extent> solid_{};
  std::optional<Mesh> solid_mesh_;
};

}  // namespace

std::unique_ptr<Scene> make_model_scene(gl::Device& device, const Subject& subject) {
  if (subject.model || !subject.materials.empty())
    return std::make_unique<ModelScene>(device, subject, subject.model, subject.materials);
  auto knot = std::make_shared<Model>(assets::knot_mesh());
  for (Part& part : knot->parts) part.material = 0;
  return std::make_unique<ModelScene>(device, subject, std::move(knot),
                                      std::array{material_for_picture(*subject.images[0], 0)});
}

}  // namespace wavetex
