#include "assets/models/gltf/pose.hpp"

#include <cmath>
#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <utility>

namespace wavetex::gltf {
namespace {

glm::vec3 unit(glm::dvec3 vector) {
  const double length = glm::length(vector);
  return length > 0 && std::isfinite(length) ? glm::vec3(vector / length) : glm::vec3(0);
}

/// The inverse transpose times the determinant. Unlike the inverse, it exists for a mesh that is scaled flat.
glm::dmat3 cofactors(const glm::dmat3& m) {
  return {glm::cross(m[1], m[2]), glm::cross(m[2], m[0]), glm::cross(m[0], m[1])};
}

void displace(std::vector<glm::vec4>& values, const std::vector<glm::vec4>& displacements, double weight) {
  for (std::size_t i = 0; i < displacements.size() && i < values.size(); ++i)
    values[i] += glm::vec4(glm::vec3(displacements[i]) * static_cast<float>(weight), 0);
}

/// Four joints of each vertex, and their weights.
struct Influences {
  std::vector<glm::vec4> joints;
  std::vector<glm::vec4> weights;
};

glm::dmat4 blend(std::span<const Influences> sets, std::size_t vertex,
                 const std::vector<glm::dmat4>& joints) {
  glm::dmat4 sum(0);
  double total = 0;
  for (const Influences& set : sets) {
    for (int k = 0; k < 4; ++k) {
      const double weight = set.weights[vertex][k];
      const double joint = set.joints[vertex][k];
      if (weight == 0) continue;
      if (!(joint >= 0 && joint < static_cast<double>(joints.size())))
        fail(ErrorKind::corrupt, "a vertex has a bad index: joint {} of {}", joint, joints.size());
      sum += weight * joints[static_cast<std::size_t>(joint)];
      total += weight;
    }
  }
  // Quantised weights seldom add up to 1.
  return total > 0 ? sum / total : glm::dmat4(1);
}

}  // namespace

Placement::Placement(const glm::dmat4& matrix)
    : matrix_(matrix),
      for_normals_(cofactors(glm::dmat3(matrix))),
      is_mirrored_(glm::determinant(glm::dmat3(matrix)) < 0) {}

glm::vec3 Placement::position(glm::vec3 position) const { return matrix_ * glm::dvec4(position, 1); }

glm::vec3 Placement::normal(glm::vec3 normal) const {
  return unit(for_normals_ * glm::dvec3(is_mirrored_ ? -normal : normal));
}

glm::vec4 Placement::tangent(glm::vec4 tangent) const {
  const glm::vec3 direction = unit(glm::dmat3(matrix_) * glm::dvec3(tangent));
  if (direction == glm::vec3(0)) return glm::vec4(0);
  return {direction, (tangent.w < 0) != is_mirrored_ ? -1 : 1};
}

void morph(Surface& surface, const Triangles& triangles, std::span<const double> weights, Remarks& remarks) {
  // Each costs a pass over the vertices, and a few bytes of JSON.
  constexpr int most_targets = 64;
  int applied = 0;
  for (std::size_t target = 0; target < weights.size(); ++target) {
    if (weights[target] == 0) continue;
    if (++applied > most_targets) return remarks.ignore(fmt::format("morph weights after {}", most_targets));
    displace(surface.positions, triangles.displacements(target, "POSITION"), weights[target]);
    displace(surface.normals, triangles.displacements(target, "NORMAL"), weights[target]);
    displace(surface.tangents, triangles.displacements(target, "TANGENT"), weights[target]);
  }
}

bool skin(Surface& surface, const Triangles& triangles, const std::vector<glm::dmat4>& joints) {
  constexpr int most_sets = 8;
  std::vector<Influences> sets;
  for (int n = 0; n < most_sets; ++n) {
    Influences set{triangles.attribute(fmt::format("JOINTS_{}", n), 4, 4),
                   triangles.attribute(fmt::format("WEIGHTS_{}", n), 4, 4)};
    if (set.joints.empty() || set.weights.empty()) break;
    sets.push_back(std::move(set));
  }
  std::size_t mirrored = 0;
  for (std::size_t i = 0; i < surface.positions.size(); ++i) {
    const Placement placement(blend(sets, i, joints));
    if (placement.is_mirrored()) ++mirrored;
    surface.positions[i] = glm::vec4(placement.position(surface.positions[i]), 1);
    if (!surface.normals.empty()) surface.normals[i] = glm::vec4(placement.normal(surface.normals[i]), 0);
    if (!surface.tangents.empty()) surface.tangents[i] = placement.tangent(surface.tangents[i]);
  }
  return 2 * mirrored > surface.positions.size();
}

}  // namespace wavetex::gltf
