#include "renderer/scenes/lit/blend_order.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numeric>

namespace wavetex {
namespace {

constexpr std::size_t most_runs = 256;

struct Triangle {
  float distance = 0;
  int part = 0;
  int number = 0;
};

/// A counting sort, since it runs for every frame. It is stable.
template <class KeyOf>
std::vector<Triangle> sorted(const std::vector<Triangle>& triangles, std::size_t keys, const KeyOf& key_of) {
  std::vector<int> starts(keys + 1);
  for (const Triangle& triangle : triangles) ++starts[key_of(triangle) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Triangle> result(triangles.size());
  for (const Triangle& triangle : triangles) result[starts[key_of(triangle)]++] = triangle;
  return result;
}

BlendOrder in_runs(const std::vector<Triangle>& triangles) {
  BlendOrder order;
  order.triangles.reserve(triangles.size());
  for (const Triangle& triangle : triangles) {
    if (order.runs.empty() || order.runs.back().part != triangle.part)
      order.runs.push_back({triangle.part, static_cast<int>(order.triangles.size())});
    ++order.runs.back().count;
    order.triangles.push_back(triangle.number);
  }
  return order;
}

}  // namespace

BlendOrder back_to_front(const Model& model, std::span<const int> parts, glm::vec3 eye) {
  std::vector<Triangle> triangles;
  std::vector<double> mean_distances(model.parts.size());
  float nearest = HUGE_VALF;
  float farthest = 0;
  for (const int part : parts) {
    const std::vector<glm::ivec3>& corners = model.parts[part].corners;
    const auto count = static_cast<int>(corners.size() / 3);
    for (int number = 0; number < count; ++number) {
      glm::vec3 middle(0);
      for (int corner = 0; corner < 3; ++corner)
        middle += model.positions[corners[3 * number + corner].x] / 3.0F;
      const float measured = glm::distance(middle, eye);
      const float distance = std::isfinite(measured) ? measured : 0;
      triangles.push_back({distance, part, number});
      mean_distances[part] += static_cast<double>(distance) / count;
      nearest = std::min(nearest, distance);
      farthest = std::max(farthest, distance);
    }
  }
  constexpr int steps = 1 << 16;
  const float range = std::max(farthest - nearest, 1e-30F);
  triangles = sorted(triangles, steps + 1, [&](const Triangle& triangle) {
    return static_cast<int>((farthest - triangle.distance) / range * steps);
  });
  if (BlendOrder order = in_runs(triangles); order.runs.size() <= std::max(most_runs, parts.size()))
    return order;

  std::vector<int> by_distance(parts.begin(), parts.end());
  std::ranges::stable_sort(by_distance, std::greater(), [&](int part) { return mean_distances[part]; });
  std::vector<int> rank(model.parts.size());
  for (int i = 0; i < std::ssize(by_distance); ++i) rank[by_distance[i]] = i;
  return in_runs(
      sorted(triangles, parts.size(), [&](const Triangle& triangle) { return rank[triangle.part]; }));
}

}  // namespace wavetex
