#pragma once

#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include "wavetex/image.hpp"

namespace wavetex::assets {

/// From 0 to 1, the same for the same arguments.
[[nodiscard]] float random_at(int x, int y, int seed);

/// Octaves of smooth noise from -1 to 1, which repeat when `uv` grows by 1. The first has `cells` a side.
[[nodiscard]] float fractal_noise(glm::vec2 uv, int cells, int octaves, int seed);

/// From components between 0 and 1.
[[nodiscard]] Rgba to_rgba(glm::vec3 colour, float alpha = 1);

/// A bright colour; the wheel turns once as `hue` grows by 1.
[[nodiscard]] glm::vec3 hue_colour(float hue);

/// Calls `shade` at each texel's centre, with coordinates from 0 to 1, on all cores.
[[nodiscard]] Image paint(Extent size, const std::function<Rgba(glm::vec2 uv)>& shade);

}  // namespace wavetex::assets
