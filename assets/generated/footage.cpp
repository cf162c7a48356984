#include "assets/generated/footage.hpp"

#include <algorithm>
#include <array>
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

struct Light {
  vec3 zenith;
  vec3 horizon;
  vec3 ground;
};

/// `day` runs from 0 at dawn to 1 at the next.
Light light_at(float day) {
  constexpr std::array<Light, 6> hours{
      {{{0.36F, 0.42F, 0.68F}, {1.0F, 0.76F, 0.6F}, {0.2F, 0.17F, 0.3F}},
       {{0.3F, 0.58F, 0.88F}, {0.88F, 0.94F, 0.92F}, {0.1F, 0.3F, 0.2F}},
       {{0.27F, 0.53F, 0.76F}, {0.98F, 0.92F, 0.7F}, {0.27F, 0.3F, 0.1F}},
       {{0.52F, 0.3F, 0.46F}, {1.0F, 0.62F, 0.26F}, {0.24F, 0.08F, 0.13F}},
       {{0.07F, 0.1F, 0.3F}, {0.36F, 0.42F, 0.68F}, {0.03F, 0.05F, 0.13F}},
       {{0.14F, 0.18F, 0.42F}, {0.72F, 0.52F, 0.62F}, {0.08F, 0.08F, 0.2F}}}};
  const float place = day * hours.size();
  const Light& from = hours[static_cast<std::size_t>(place)];
  const Light& to = hours[(static_cast<std::size_t>(place) + 1) % hours.size()];
  const float t = glm::fract(place);
  return {glm::mix(from.zenith, to.zenith, t), glm::mix(from.horizon, to.horizon, t),
          glm::mix(from.ground, to.ground, t)};
}

Image poster(const Image& paper, float day, int seed) {
  constexpr int ranges = 5;
  const Light light = light_at(day);
  const vec2 size(paper.width(), paper.height());
  const vec2 sun = size * vec2(0.2F + 0.6F * random_at(seed, 0, 0), 0.18F + 0.2F * random_at(seed, 1, 0));
  // For each column, the row at which each range begins, the farthest first.
  std::vector<std::array<float, ranges>> crests(paper.width());
  for (int x = 0; x < paper.width(); ++x) {
    for (int range = 0; range < ranges; ++range) {
      const float relief =
          fractal_noise({static_cast<float>(x) / size.x, 0}, 3, 7, 16 * (ranges * seed + range));
      crests[x][range] = size.y * (0.47F + 0.1F * static_cast<float>(range) + 0.14F * relief);
    }
  }
  Image image(paper.size());
  for (int y = 0; y < image.height(); ++y) {
    const auto row = static_cast<float>(y);
    const vec3 sky = glm::mix(light.zenith, light.horizon, glm::smoothstep(0.0F, 0.55F, row / size.y));
    for (int x = 0; x < image.width(); ++x) {
      vec3 colour = glm::mix(sky, vec3(1, 0.97F, 0.88F),
                             glm::clamp(0.07F * size.y - glm::distance(vec2(x, y), sun), 0.0F, 1.0F));
      for (int range = 0; range < ranges; ++range) {
        const float depth = row - crests[x][range];
        if (depth <= 0) continue;
        // Haze thickens with distance, and down into each valley.
        const float clearness =
            (1 + static_cast<float>(range)) / ranges - 0.9F * glm::min(depth / size.y, 0.15F);
        colour =
            glm::mix(colour, glm::mix(glm::mix(light.horizon, light.zenith, 0.4F), light.ground, clearness),
                     glm::min(depth, 1.0F));
      }
      image.at(x, y) = to_rgba(colour * (0.9F + 0.2F / 255 * static_cast<float>(paper.at(x, y).r)));
    }
  }
  return image;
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

std::function<Image(int)> gallery_posters(Extent size, int count) {
  const auto paper = std::make_shared<const Image>(
      paint(size, [](vec2 uv) { return to_rgba(vec3(0.5F + 0.5F * fractal_noise(uv, 24, 5, 3))); }));
  return [paper, count](int index) {
    return poster(*paper, static_cast<float>(index) / static_cast<float>(count), index);
  };
}

std::function<Image(int)> corridor_textures(Extent size) {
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
    Canvas(image, 0, Canvas::Spacing::whole_pixels)
        .text(image.width() / 16, image.height() * 15 / 16, static_cast<float>(image.height()) / 4,
              fmt::format("{}", index + 1), {255, 255, 255});
    return image;
  };
}

}  // namespace wavetex::assets
