#include "assets/generated/textures.hpp"

#include <glm/glm.hpp>

#include <algorithm>

#include "assets/generated/canvas.hpp"
#include "assets/generated/noise.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/core/grid.hpp"
#include "codecs/core/job.hpp"

namespace wavetex::assets {
namespace {

using glm::vec2;
using glm::vec3;

struct Stone {
  /// From 0 to 1, the same all over one stone.
  float identity;
  /// 0 in the joints, 1 on the face.
  float face;
  float height;
};

Stone stone_at(vec2 uv, int seed) {
  constexpr int courses = 8;
  constexpr int stones = 4;
  const vec2 worn = glm::fract(
      uv + 0.006F * vec2(fractal_noise(uv, 16, 3, seed + 10), fractal_noise(uv, 16, 3, seed + 20)));
  const int course = static_cast<int>(worn.y * courses) % courses;
  const float along =
      worn.x * stones + static_cast<float>(course % 2) * 0.5F + 0.25F * random_at(course, 0, seed);
  const vec2 within = glm::fract(vec2(along, worn.y * courses));
  const vec2 margin = glm::min(within, 1.0F - within) * vec2(2, 1);
  const float edge = 0.16F - glm::length(glm::max(0.16F - margin, 0.0F));
  const float face = glm::smoothstep(0.035F, 0.075F, edge);
  return {random_at(static_cast<int>(along) % stones, course, seed + 1), face,
          0.7F * glm::smoothstep(0.03F, 0.16F, edge) +
              (0.12F + 0.3F * face) * fractal_noise(uv, 16, 5, seed + 30)};
}

float moss_at(vec2 uv, const Stone& stone, int seed) {
  return glm::smoothstep(0.1F, 0.55F, fractal_noise(uv, 4, 6, seed + 40) + 0.2F * (1 - stone.face));
}

vec3 colour_at(vec2 uv, const Stone& stone, int seed) {
  vec3 colour =
      glm::mix(vec3(0.56F, 0.27F, 0.19F), vec3(0.78F, 0.58F, 0.42F), stone.identity * stone.identity);
  colour = glm::mix(colour, vec3(0.42F, 0.38F, 0.38F),
                    glm::smoothstep(0.75F, 1.0F, glm::fract(stone.identity * 7)));
  colour = glm::mix(vec3(0.36F, 0.34F, 0.31F), colour, stone.face);
  return glm::mix(colour, vec3(0.3F, 0.37F, 0.17F), 0.65F * moss_at(uv, stone, seed));
}

/// The stones under every texel. They are found once, since a slope needs three of them.
class Wall {
 public:
  Wall(Extent size, int seed) : stones_(size), size_(size.width, size.height) {
    parallel_for(size.height, [&](int y) {
      for (int x = 0; x < size.width; ++x) stones_.at(x, y) = stone_at((vec2(x, y) + 0.5F) / size_, seed);
    });
  }

  [[nodiscard]] const Stone& at(vec2 uv, glm::ivec2 offset = {}) const {
    const glm::ivec2 texel = glm::ivec2(uv * size_) + offset;
    return stones_.at(texel.x % stones_.width(), texel.y % stones_.height());
  }
  /// The fall of the surface per texel of a 512 texture, rightward and downward.
  [[nodiscard]] vec2 slope_at(vec2 uv) const {
    return (at(uv).height - vec2(at(uv, {1, 0}).height, at(uv, {0, 1}).height)) * size_ / 512.0F;
  }

 private:
  Grid<Stone> stones_;
  vec2 size_;
};

}  // namespace

Image masonry(Extent size, int seed) {
  return paint(size, [seed, wall = Wall(size, seed)](vec2 uv) {
    const Stone stone = wall.at(uv);
    const vec3 colour = colour_at(uv, stone, seed);
    const vec2 slope = wall.slope_at(uv);
    return to_rgba(colour * (0.8F + 0.3F * stone.height - 1.1F * (slope.x + slope.y) +
                             0.1F * fractal_noise(uv, 128, 2, seed + 50)));
  });
}

Image masonry_colour(Extent size) {
  return paint(size, [](vec2 uv) {
    return to_rgba(colour_at(uv, stone_at(uv, 0), 0) * (1.05F + 0.1F * fractal_noise(uv, 128, 2, 50)));
  });
}

Image masonry_surface(Extent size) {
  return paint(size, [](vec2 uv) {
    const Stone stone = stone_at(uv, 0);
    const float bare = 0.2F + 0.45F * glm::fract(5 * stone.identity) + 0.15F * fractal_noise(uv, 8, 4, 60);
    const float roughness = glm::mix(0.95F, bare, stone.face * (1 - moss_at(uv, stone, 0)));
    return to_rgba({0.35F + 0.65F * glm::smoothstep(-0.1F, 0.6F, stone.height), roughness, 0});
  });
}

Image masonry_normals(Extent size) {
  return paint(size, [wall = Wall(size, 0)](vec2 uv) {
    const vec2 slope = 5.0F * wall.slope_at(uv);
    return to_rgba(0.5F + 0.5F * glm::normalize(vec3(slope.x, -slope.y, 1)));
  });
}

Image masonry_specular(Extent size) {
  return paint(size, [](vec2 uv) {
    const Stone stone = stone_at(uv, 0);
    return to_rgba(vec3(stone.face * (0.25F + 0.5F * stone.identity + 0.3F * fractal_noise(uv, 8, 4, 60))));
  });
}

Image marble(Extent size, int seed) {
  const vec3 tint = glm::mix(hue_colour(0.55F + 0.23F * static_cast<float>(seed)), vec3(0.3F), 0.5F);
  return paint(size, [seed, tint](vec2 uv) {
    const vec2 flow =
        uv + 0.3F * vec2(fractal_noise(uv, 3, 4, seed + 70), fractal_noise(uv, 3, 4, seed + 80));
    const float depth = fractal_noise(flow, 3, 3, seed + 90);
    const vec3 body =
        glm::mix(tint * 0.45F, glm::mix(tint, vec3(1), 0.8F), glm::smoothstep(-0.55F, 0.55F, depth));
    const float vein = 1 - glm::smoothstep(0.0F, 0.05F, glm::abs(fractal_noise(flow, 2, 4, seed + 100)));
    return to_rgba(glm::mix(body, vec3(0.93F, 0.76F, 0.4F), 0.8F * vein));
  });
}

Image polish(Extent size) {
  return paint(size, [](vec2 uv) {
    const float wear = glm::smoothstep(0.0F, 0.6F, fractal_noise(uv, 4, 4, 120));
    return to_rgba(vec3(0.25F + 0.3F * wear));
  });
}

Image signs(Extent size, int seed) {
  constexpr std::array words{"EXIT", "SLOW", "NORTH", "GATE", "STOP", "LIFT", "DOCK", "WEST"};
  Image image(size, {22, 24, 32});
  Canvas canvas(image, 0, Canvas::Spacing::whole_pixels);
  const int unit = std::max(1, size.width / 64);
  for (int i = 0; i < 8; ++i) {
    const Box box{i % 2 * size.width / 2 + unit, i / 2 * size.height / 4 + unit, size.width / 2 - 2 * unit,
                  size.height / 4 - 2 * unit};
    const Rgba colour =
        to_rgba(hue_colour(0.381F * static_cast<float>(i) + 0.17F * static_cast<float>(seed)));
    const Rgba ink = colour.g > 150 ? Rgba{10, 10, 14} : Rgba{255, 255, 255};
    canvas.fill(box, {245, 245, 240}, 2 * unit);
    canvas.fill({box.x + unit / 2, box.y + unit / 2, box.width - unit, box.height - unit}, colour,
                3 * unit / 2);
    canvas.fill({box.x + box.width - 9 * unit, box.y + 2 * unit, 7 * unit, 7 * unit},
                to_rgba(1.06F - vec3(colour.r, colour.g, colour.b) / 255.0F), 7 * unit / 2);
    const auto em = static_cast<float>(unit);
    canvas.text(box.x + box.width - 7 * unit, box.y + 15 * unit / 2, 6 * em,
                fmt::format("{}", (i + seed) % 9 + 1), colour);
    canvas.text(box.x + 2 * unit, box.y + 15 * unit / 2, 6 * em, words[(i + seed) % words.size()], ink);
    canvas.text(box.x + 2 * unit, box.y + 23 * unit / 2, 2 * em,
                fmt::format("Keep clear of the track for {} m", 25 * (i + 2)), ink);
  }
  return image;
}

Image lattice(Extent size) {
  return paint(size, [](vec2 uv) {
    const vec2 cell = glm::abs(glm::fract(vec2(uv.x + uv.y, uv.x - uv.y) * 4.0F) - 0.5F);
    const float bar = glm::max(cell.x, cell.y);
    const vec3 brass =
        vec3(0.85F, 0.66F, 0.28F) * (0.1F + 1.9F * bar + 0.15F * fractal_noise(uv, 16, 4, 110));
    return to_rgba(brass, glm::smoothstep(0.35F, 0.37F, bar));
  });
}

}  // namespace wavetex::assets
