#include "assets/generated/knot.hpp"

#include <cmath>
#include <functional>
#include <glm/geometric.hpp>
#include <numbers>

#include "assets/generated/textures.hpp"

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

constexpr float full_turn = 2 * std::numbers::pi_v<float>;

/// Adds the points of `surface` for parameters from 0 to 1, with the texture repeated `repeats` times.
void add_surface(Model& model, Part& part, Extent cells, vec2 repeats,
                 const std::function<vec3(vec2)>& surface) {
  constexpr float nudge = 1e-3F;
  const int first = static_cast<int>(model.positions.size());
  for (int y = 0; y <= cells.height; ++y) {
    for (int x = 0; x <= cells.width; ++x) {
      const vec2 at = vec2(x, y) / vec2(cells.width, cells.height);
      model.positions.push_back(surface(at));
      model.uvs.emplace_back(at.x * repeats.x, 1 - at.y * repeats.y);
      model.normals.push_back(glm::normalize(glm::cross(surface(at + vec2(nudge, 0)) - surface(at),
                                                        surface(at + vec2(0, nudge)) - surface(at))));
      if (x == cells.width || y == cells.height) continue;
      const int row = cells.width + 1;
      for (const int corner : {0, 1, row, 1, row + 1, row})
        part.corners.emplace_back(first + y * row + x + corner);
    }
  }
}

vec3 around(float turns, float radius, float height) {
  return {radius * std::sin(full_turn * turns), height, radius * std::cos(full_turn * turns)};
}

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
  add_surface(model, model.parts[2], {64, 1}, {9, 0.5F},
              [](vec2 at) { return around(at.x, 1.08F, -0.92F + 0.38F * at.y); });
  return model;
}

Subject knot_subject(const Overrides& overrides) {
  Subject subject{.name = "knot", .model = std::make_shared<Model>(knot_mesh())};
  const auto add = [&](const char* name, Image image, Role role) {
    Overrides as_used = overrides;
    if (!overrides.colour_space) as_used.role = overrides.role.value_or(role);
    subject.images.push_back(subject_of(name, std::move(image), as_used).images[0]);
    return MapUse{static_cast<int>(subject.images.size()) - 1};
  };
  Material stone{.name = "masonry"};
  stone[Input::base_colour] = add("masonry", masonry(), Role::colour);
  stone[Input::normal] = add("masonry normals", masonry_normals(), Role::normal);
  stone[Input::roughness] = add("masonry gloss", masonry_specular(), Role::data);
  stone[Input::roughness].inverted = true;
  Material plinth{.name = "marble", .roughness = 0.2F};
  plinth[Input::base_colour] = add("marble", marble(), Role::colour);
  Material brass{.name = "brass", .roughness = 0.35F, .metalness = 1, .alpha_mode = AlphaMode::mask};
  brass[Input::base_colour] = add("lattice", lattice(), Role::colour);
  brass[Input::opacity] = {.image = brass[Input::base_colour].image, .channel = 3};
  subject.materials = {stone, plinth, brass};
  return subject;
}

}  // namespace wavetex::assets
