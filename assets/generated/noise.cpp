#include "assets/generated/noise.hpp"

#include <glm/common.hpp>

#include "codecs/core/job.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::assets {

float random_at(int x, int y, int seed) {
  std::uint32_t h = static_cast<std::uint32_t>(x) * 0x9E3779B1U +
                    static_cast<std::uint32_t>(y) * 0x85EBCA77U +
                    static_cast<std::uint32_t>(seed) * 0xC2B2AE3DU;
  h = (h ^ (h >> 15)) * 0x2C1B3C6DU;
  h = (h ^ (h >> 13)) * 0x297A2D39U;
  return static_cast<float>((h ^ (h >> 16)) >> 8) / (1 << 24);
}

float fractal_noise(glm::vec2 uv, int cells, int octaves, int seed) {
  const glm::vec2 inside = glm::min(glm::fract(uv), 0.999999F);
  float sum = 0;
  float amplitude = 0.5F;
  for (int octave = 0; octave < octaves; ++octave, cells *= 2, amplitude *= 0.55F) {
    const glm::vec2 position = inside * static_cast<float>(cells);
    const glm::ivec2 cell(position);
    const glm::ivec2 next(cell.x + 1 == cells ? 0 : cell.x + 1, cell.y + 1 == cells ? 0 : cell.y + 1);
    const glm::vec2 t = glm::smoothstep(0.0F, 1.0F, position - glm::vec2(cell));
    const auto row = [&](int y) {
      return glm::mix(random_at(cell.x, y, seed + octave), random_at(next.x, y, seed + octave), t.x);
    };
    sum += amplitude * (2 * glm::mix(row(cell.y), row(next.y), t.y) - 1);
  }
  return sum;
}

Rgba to_rgba(glm::vec3 colour, float alpha) {
  return {to_byte(colour.r * 255), to_byte(colour.g * 255), to_byte(colour.b * 255), to_byte(alpha * 255)};
}

glm::vec3 hue_colour(float hue) {
  const glm::vec3 distance = glm::abs(glm::fract(hue + glm::vec3(0, 2.0F / 3, 1.0F / 3)) * 2.0F - 1.0F);
  return 0.08F + 0.9F * glm::smoothstep(0.2F, 0.8F, distance);
}

Image paint(Extent size, const std::function<Rgba(glm::vec2)>& shade) {
  Image image(size);
  parallel_for(size.height, [&](int y) {
    for (int x = 0; x < size.width; ++x)
      image.at(x, y) = shade((glm::vec2(x, y) + 0.5F) / glm::vec2(size.width, size.height));
  });
  return image;
}

}  // namespace wavetex::assets
