#include "assets/generated/studio.hpp"

#include <array>
#include <cmath>
#include <glm/glm.hpp>
#include <numbers>

#include "codecs/image/hdr.hpp"

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

constexpr float half_turn = std::numbers::pi_v<float>;

struct SoftBox {
  /// The viewer is along +z.
  vec3 direction;
  /// At a distance of 1.
  vec2 half_size;
  vec3 light;
};

constexpr std::array<SoftBox, 4> soft_boxes{{
    {{-0.1F, 1, 0.3F}, {0.5F, 0.3F}, {2.2F, 2.2F, 2.2F}},         // Overhead.
    {{0.9F, 0.25F, 0.45F}, {0.2F, 0.4F}, {2.3F, 2.45F, 2.7F}},    // The fill.
    {{-0.85F, 0.3F, -0.55F}, {0.1F, 0.45F}, {4.4F, 4.2F, 3.9F}},  // Two rims.
    {{0.6F, 0.35F, -0.8F}, {0.08F, 0.4F}, {3.6F, 3.8F, 4.2F}},
}};

float cover_of(const SoftBox& box, vec3 direction) {
  constexpr float softness = 0.04F;
  const vec3 axis = glm::normalize(box.direction);
  const float depth = glm::dot(direction, axis);
  if (depth < 0.5F) return 0;
  const vec3 across = glm::normalize(glm::cross(vec3(0, 1, 0), axis));
  const vec2 at = vec2(glm::dot(direction, across), glm::dot(direction, glm::cross(axis, across))) / depth;
  const float outside = glm::length(glm::max(glm::abs(at) - box.half_size + softness, 0.0F));
  return 1 - glm::smoothstep(0.0F, 2 * softness, outside);
}

vec3 light_from(vec3 direction) {
  const vec3 floor = glm::mix(vec3(0.15F, 0.145F, 0.14F), vec3(0.3F, 0.285F, 0.265F), -direction.y);
  const vec3 wall =
      glm::mix(vec3(0.5F, 0.5F, 0.51F), vec3(0.26F, 0.28F, 0.32F), std::sqrt(std::abs(direction.y)));
  vec3 light = glm::mix(floor, wall, glm::smoothstep(-0.06F, 0.04F, direction.y));
  for (const SoftBox& box : soft_boxes) light = glm::mix(light, box.light, cover_of(box, direction));
  return light;
}

}  // namespace

HdrImage studio() {
  constexpr Extent size{512, 256};
  HdrImage image = blank_hdr_image(size);
  for (int y = 0; y < size.height; ++y) {
    const float down = half_turn * (static_cast<float>(y) + 0.5F) / size.height;
    for (int x = 0; x < size.width; ++x) {
      const float around = 2 * half_turn * ((static_cast<float>(x) + 0.5F) / size.width - 0.5F);
      const vec3 light =
          light_from({std::sin(down) * std::sin(around), std::cos(down), -std::sin(down) * std::cos(around)});
      image.texels[y * size.width + x] = {to_half(light.r), to_half(light.g), to_half(light.b), half_one};
    }
  }
  return image;
}

}  // namespace wavetex::assets
