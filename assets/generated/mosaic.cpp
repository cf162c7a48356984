#include "assets/generated/mosaic.hpp"

#include <array>
#include <cmath>
#include <glm/glm.hpp>
#include <utility>

#include "assets/casts.hpp"
#include "assets/generated/noise.hpp"
#include "codecs/core/grid.hpp"
#include "codecs/core/job.hpp"

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

constexpr int side = 512;
constexpr int tiles = 12;

struct Finish {
  vec3 colour;
  float roughness;
  float metalness;
  /// How strongly its grain shows.
  float grain;
};
constexpr Finish mortar{{0.33F, 0.31F, 0.28F}, 0.95F, 0, 0.5F};
constexpr Finish limestone{{0.86F, 0.81F, 0.7F}, 0.6F, 0, 0.3F};
constexpr Finish terracotta{{0.72F, 0.35F, 0.22F}, 0.65F, 0, 0.45F};
constexpr Finish turquoise{{0.16F, 0.58F, 0.6F}, 0.2F, 0, 0.2F};
constexpr Finish lapis{{0.14F, 0.27F, 0.6F}, 0.25F, 0, 0.35F};
constexpr Finish gilt{{0.98F, 0.8F, 0.42F}, 0.35F, 1, 0.1F};

/// The tiles lie in diamonds around the middle one.
Finish finish_of(glm::ivec2 tile) {
  constexpr std::array rings{gilt,      lapis,     turquoise, limestone,  terracotta, limestone, lapis,
                             limestone, turquoise, limestone, terracotta, gilt,       lapis};
  static_assert(rings.size() == tiles + 1);
  return rings[std::abs(tile.x - tiles / 2) + std::abs(tile.y - tiles / 2)];
}

struct Spot {
  vec3 colour;
  vec3 occlusion_roughness_metalness;
  /// In texels.
  float height;
};

Spot spot_at(vec2 uv) {
  const glm::ivec2 tile(uv * float{tiles});
  const auto own = [tile](int trait) { return random_at(tile.x, tile.y, trait) - 0.5F; };
  const float grain = fractal_noise(uv, 64, 3, 1);
  // Each was cut and set by hand: a little turned, tilted and chipped.
  const vec2 straight = glm::fract(uv * float{tiles}) - 0.5F;
  const vec2 at = straight + 0.09F * own(1) * vec2(-straight.y, straight.x);
  constexpr float corner = 0.07F;
  const vec2 beyond = glm::abs(at) - (0.44F - corner + 0.03F * vec2(own(2), own(3)));
  const float inside = corner - glm::length(glm::max(beyond, 0.0F)) -
                       glm::min(glm::max(beyond.x, beyond.y), 0.0F) + 0.018F * grain;
  const float face = glm::smoothstep(-0.012F, 0.012F, inside);

  const Finish finish = finish_of(tile);
  const float vein =
      1 - glm::smoothstep(0.0F, 0.04F, glm::abs(fractal_noise(uv + vec2(own(4), own(5)), 12, 3, 7)));
  const vec3 stone = finish.colour * (1 + 0.25F * own(6) + finish.grain * (grain - 0.7F * vein));
  const float top =
      2.2F * glm::smoothstep(-0.01F, 0.07F, inside) + 4 * glm::dot(at, vec2(own(7), own(8))) * face;
  return {glm::mix(mortar.colour * (1 + mortar.grain * grain), stone, face),
          {0.45F + 0.55F * glm::smoothstep(-0.05F, 0.06F, inside),
           glm::mix(mortar.roughness, finish.roughness + 0.15F * vein, face), face * finish.metalness},
          top + glm::mix(mortar.grain, finish.grain, face) * (1.2F * grain - 0.5F * vein * face)};
}

}  // namespace

Subject mosaic_subject(const Overrides& overrides) {
  Grid<Spot> spots({side, side});
  parallel_for(side, [&](int y) {
    for (int x = 0; x < side; ++x) spots.at(x, y) = spot_at((vec2(x, y) + 0.5F) / float{side});
  });
  const auto near = [&spots](vec2 uv, int right = 0, int down = 0) -> const Spot& {
    const glm::ivec2 texel = (glm::ivec2(uv * float{side}) + glm::ivec2(right, down) + side) % side;
    return spots.at(texel.x, texel.y);
  };
  Subject subject{.name = std::string(embedded_material_name)};
  const auto add = [&](const char* name, Role role, const std::function<vec3(vec2)>& value) {
    Overrides as_used = overrides;
    if (!overrides.colour_space) as_used.role = overrides.role.value_or(role);
    subject.images.push_back(
        subject_of(name, paint({side, side}, [&](vec2 uv) { return to_rgba(value(uv)); }), as_used)
            .images[0]);
    // Three times around, so that its texels stay smaller than the pixels of a near wall, up to 1920x1080.
    return MapUse{.image = static_cast<int>(subject.images.size()) - 1, .transform = glm::mat3x2(3)};
  };
  Material material{.name = subject.name, .metalness = 1};
  material[Input::base_colour] = add("mosaic colour", Role::colour, [&](vec2 uv) { return near(uv).colour; });
  material[Input::normal] = add("mosaic normals", Role::normal, [&](vec2 uv) {
    const vec3 normal(near(uv, -1, 0).height - near(uv, 1, 0).height,
                      near(uv, 0, 1).height - near(uv, 0, -1).height, 2);
    return 0.5F + 0.5F * glm::normalize(normal);
  });
  const MapUse surface =
      add("mosaic orm", Role::data, [&](vec2 uv) { return near(uv).occlusion_roughness_metalness; });
  int channel = 0;
  for (const Input input : {Input::occlusion, Input::roughness, Input::metalness}) {
    material[input] = surface;
    material[input].channel = channel++;
  }
  subject.materials = {material};
  return subject;
}

}  // namespace wavetex::assets
