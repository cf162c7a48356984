#pragma once

#include <glm/vec3.hpp>
#include <span>
#include <vector>

#include "assets/models/model.hpp"

namespace wavetex {

/// The order in which to draw triangles that are blended.
struct BlendOrder {
  /// Triangles of one part that follow each other.
  struct Run {
    int part = 0;
    int first = 0;
    int count = 0;
  };

  /// Each one's number within its part.
  std::vector<int> triangles;
  std::vector<Run> runs;
};

/// The triangles of these parts, by the distance of their middles from `eye`, the farthest first. Parts that
/// are so entwined that this would take hundreds of draws are drawn one after another, each in that order.
[[nodiscard]] BlendOrder back_to_front(const Model& model, std::span<const int> parts, glm::vec3 eye);

}  // namespace wavetex
