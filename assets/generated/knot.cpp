#include "assets/generated/knot.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>

#include "assets/generated/solids.hpp"
#include "assets/generated/textures.hpp"

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

constexpr float full_turn = 2 * std::numbers::pi_v<float>;

vec3 knot(vec2 at) {
  const auto centre = [](float t) {
    const vec3 flat =
        around(2 * t, 0.62F + 0.27F * std::cos(3 * full_turn * t), 0.3F * std::sin(3 * full_turn * t));
    return vec3(flat.x, flat.z + 0.1F, flat.y);
  };
  const vec3 forward = glm::normalize(centre(at.x + 0.002F) - centre(at.x - 0.002F));
  const vec3 side = glm::normalize(glm::cross(forward, vec3(0, 0, 1)));
  return centre(at.x) +
         0.21F * (std::cos(full_turn * at.y) * side + std::sin(full_turn * at.y) * glm::cross(side, forward));
}

}  // namespace

Model knot_mesh() {
  Model model{.parts = {{0}, {1}, {2}}};
  add_surface(model, model.parts[0], {192, 24}, {7, 1}, knot);
  add_surface(model, model.parts[1], {64, 1}, {6, 0.15F},
              [](vec2 at) { return around(at.x, 1.15F, -1.1F + 0.18F * at.y); });
  const std::size_t first_of_top = model.uvs.size();
  add_surface(model, model.parts[1], {64, 1}, {1, 1},
              [](vec2 at) { return around(at.x, 1.15F - 1.148F * at.y, -0.92F); });
  for (std::size_t i = first_of_top; i < model.uvs.size(); ++i)
    model.uvs[i] = vec2(0.5F * model.positions[i].x, 1 - 0.5F * model.positions[i].z);
  model.parts[1].tangents.clear();  // They would not follow those uvs.
  add_surface(model, model.parts[2], {64, 1}, {9, 0.5F},
              [](vec2 at) { return around(at.x, 1.08F, -0.92F + 0.38F * at.y); });
  return model;
}

Subject knot_subject(const Overrides& overrides) {
  Subject subject{.name = "knot", .model = std::make_shared<Model>(knot_mesh())};
  const auto add = [&](const char* name, Image image, Role role, std::optional<Alpha> alpha = {}) {
    Overrides as_used = overrides;
    if (!overrides.alpha) as_used.alpha = alpha;
    if (!overrides.colour_space) as_used.role = overrides.role.value_or(role);
    subject.images.push_back(subject_of(name, std::move(image), as_used).images[0]);
    return MapUse{static_cast<int>(subject.images.size()) - 1};
  };
  Material stone{.name = "masonry", .double_sided = false};
  stone[Input::base_colour] = add("masonry", masonry_colour(), Role::colour);
  stone[Input::normal] = add("masonry normals", masonry_normals(), Role::normal);
  stone[Input::occlusion] = add("masonry occlusion and roughness", masonry_surface(), Role::data);
  stone[Input::roughness] = {.image = stone[Input::occlusion].image, .channel = 1};
  Material plinth{.name = "marble"};
  plinth[Input::base_colour] = add("marble", marble(), Role::colour);
  Material brass{.name = "brass", .metalness = 1, .alpha_mode = AlphaMode::mask};
  brass[Input::base_colour] = add("lattice", lattice(), Role::colour, Alpha::cutout);
  brass[Input::opacity] = {.image = brass[Input::base_colour].image, .channel = 3};
  // Both are polished, and worn alike.
  brass[Input::roughness] = plinth[Input::roughness] = add("polish roughness", polish(), Role::data);
  plinth.roughness = 0.55F;
  subject.materials = {stone, plinth, brass};
  return subject;
}

}  // namespace wavetex::assets
