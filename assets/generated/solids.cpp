#include "assets/generated/solids.hpp"

#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <numbers>
#include <vector>

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

constexpr float half_turn = std::numbers::pi_v<float>;

}  // namespace

void add_surface(Model& model, Part& part, Extent cells, vec2 repeats,
                 const std::function<vec3(vec2)>& surface) {
  constexpr float nudge = 1e-3F;
  const int first = static_cast<int>(model.positions.size());
  std::vector<glm::vec4> tangents;
  for (int y = 0; y <= cells.height; ++y) {
    for (int x = 0; x <= cells.width; ++x) {
      const vec2 at = vec2(x, y) / vec2(cells.width, cells.height);
      model.positions.push_back(surface(at));
      model.uvs.emplace_back(at.x * repeats.x, 1 - at.y * repeats.y);
      // A pole has no direction to the right.
      const vec2 inside(at.x, glm::clamp(at.y, nudge, 1 - nudge));
      const vec3 right = glm::normalize(surface(inside + vec2(nudge, 0)) - surface(inside - vec2(nudge, 0)));
      const vec3 up = surface(inside + vec2(0, nudge)) - surface(inside - vec2(0, nudge));
      model.normals.push_back(glm::normalize(glm::cross(right, up)));
      tangents.emplace_back(right, 1);
    }
  }
  const int row = cells.width + 1;
  for (int y = 0; y < cells.height; ++y) {
    for (int x = 0; x < cells.width; ++x) {
      for (const int corner : {0, 1, row, 1, row + 1, row}) {
        part.corners.emplace_back(first + y * row + x + corner);
        part.tangents.push_back(tangents[y * row + x + corner]);
      }
    }
  }
}

vec3 around(float turns, float radius, float height) {
  return {radius * std::sin(2 * half_turn * turns), height, radius * std::cos(2 * half_turn * turns)};
}

Model ball_mesh(float aspect) {
  Model model{.parts = {{}}};
  add_surface(model, model.parts[0], {72, 36}, {2, aspect}, [](vec2 at) {
    // The middle of the picture faces +z, and its edges, where an atlas has a seam, the sides.
    return around(at.x - 0.25F, std::sin(half_turn * at.y), -std::cos(half_turn * at.y));
  });
  return model;
}

Model cube_mesh(float aspect) {
  Model model{.parts = {{}}};
  const auto add_face = [&](vec3 right, vec3 up) {
    add_surface(model, model.parts[0], {1, 1}, {1, aspect}, [=](vec2 at) {
      return glm::cross(right, up) + (2 * at.x - 1) * right + (2 * at.y - 1) * up;
    });
  };
  for (const vec3 right : {vec3(1, 0, 0), vec3(0, 0, -1), vec3(-1, 0, 0), vec3(0, 0, 1)})
    add_face(right, {0, 1, 0});
  add_face({1, 0, 0}, {0, 0, -1});
  add_face({1, 0, 0}, {0, 0, 1});
  return model;
}

Model plane_mesh(float aspect) {
  Model model{.parts = {{}}};
  add_surface(model, model.parts[0], {1, 1}, {1, 1},
              [aspect](vec2 at) { return vec3(aspect * at.x, at.y, 0); });
  return model;
}

}  // namespace wavetex::assets
