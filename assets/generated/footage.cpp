#include "assets/generated/footage.hpp"

#include <algorithm>
#include <glm/glm.hpp>
#include <memory>
#include <vector>

#include "assets/generated/canvas.hpp"
#include "assets/generated/noise.hpp"
#include "assets/generated/textures.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

vec3 above_the_water(vec2 uv) {
  const float height = 0.5F - uv.y;
  for (int range = 0; range < 3 && height < 0.16F; ++range) {
    const auto distance = static_cast<float>(range);
    if (height > 0.015F + 0.035F * distance +
                     (0.025F + 0.025F * distance) * fractal_noise({uv.x, 0}, 10, 7, 7 * range))
      continue;
    const vec3 ground = glm::mix(vec3(0.13F, 0.25F, 0.1F), vec3(0.5F, 0.46F, 0.32F),
                                 0.45F + 0.9F * fractal_noise(uv * vec2(2, 1), 32, 5, range));
    return glm::mix(ground, vec3(0.6F, 0.7F, 0.84F), 0.3F * distance);
  }
  const vec3 sky =
      glm::mix(vec3(0.86F, 0.88F, 0.9F), vec3(0.2F, 0.42F, 0.82F), glm::smoothstep(0.0F, 0.28F, height));
  const float cloud = glm::smoothstep(0.05F, 0.5F, fractal_noise(uv * vec2(1, 2), 10, 6, 30)) *
                      (1 - glm::smoothstep(0.25F, 0.42F, height));
  return glm::mix(sky, vec3(1), cloud);
}

Rgba landscape(vec2 uv) {
  if (uv.y < 0.5F) return to_rgba(above_the_water(uv));
  const float ripple = 0.006F * fractal_noise(uv * vec2(1, 8), 48, 2, 40);
  return to_rgba(glm::mix(above_the_water({uv.x, 1 - uv.y + ripple}), vec3(0.05F, 0.17F, 0.23F),
                          0.25F + 1.5F * (uv.y - 0.5F)));
}

void draw_balloon(Image& frame, vec2 centre, float radius, float hue) {
  const int reach = static_cast<int>(radius) + 2;
  for (int y = std::max(0, static_cast<int>(centre.y) - reach);
       y < std::min(frame.height(), static_cast<int>(centre.y) + reach); ++y) {
    for (int x = static_cast<int>(centre.x) - reach; x < static_cast<int>(centre.x) + reach; ++x) {
      const vec2 at = (vec2(x, y) - centre) / radius;
      const float cover = glm::clamp((1 - glm::length(at)) * radius, 0.0F, 1.0F);
      const bool stripe = glm::fract(2 * at.x / glm::sqrt(glm::max(1 - at.y * at.y, 0.01F))) < 0.5F;
      Rgba& texel = frame.at(modulo(x, frame.width()), y);
      texel =
          to_rgba(glm::mix(vec3(texel.r, texel.g, texel.b) / 255.0F,
                           (stripe ? hue_colour(hue) : vec3(0.95F)) * (0.8F - 0.2F * (at.x + at.y)), cover));
    }
  }
}

}  // namespace

std::function<Image(int)> panorama_frames(Extent size, int count) {
  return [still = std::make_shared<const Image>(paint(size, landscape)), count](int number) {
    constexpr int balloons = 12;
    Image frame = *still;
    const vec2 whole(frame.width(), frame.height());
    // Over the loop, each balloon drifts to where the next one started, and takes on its looks.
    for (int i = 0; i < balloons; ++i) {
      const float turn =
          (static_cast<float>(i) + static_cast<float>(number) / static_cast<float>(count)) / balloons;
      draw_balloon(frame, whole * vec2(turn, 0.38F + 0.04F * glm::sin(turn * 18.85F)), 0.03F * whole.y, turn);
    }
    return frame;
  };
}

std::function<Image(int)> gallery_textures(Extent size) {
  auto originals = std::make_shared<std::vector<Image>>();
  for (int i = 0; i < 9; ++i)
    originals->push_back(default_textures[i % default_textures.size()].make(size, i));
  return [originals](int index) {
    const Image& original = (*originals)[index % originals->size()];
    const vec3 tint = (0.62F + 0.5F * hue_colour(random_at(index, 0, 0))) / 255.0F;
    Image image(original.size());
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x) {
        const Rgba texel = original.at((x + 37 * index) % image.width(), (y + 91 * index) % image.height());
        image.at(x, y) = to_rgba(vec3(texel.r, texel.g, texel.b) * tint);
      }
    }
    Canvas(image).text(image.width() / 16, image.height() * 15 / 16, static_cast<float>(image.height()) / 4,
                       fmt::format("{}", index + 1), {255, 255, 255});
    return image;
  };
}

}  // namespace wavetex::assets
