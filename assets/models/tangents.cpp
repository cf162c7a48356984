// MikkTSpace's method (Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008), whose result
// depends neither on the order of the triangles nor on how the vertices are indexed:
//
// 1. Corners with the same position, normal and uv are one vertex.
// 2. Each triangle has a direction in which u grows, and is mirrored in the picture or not.
// 3. Round a vertex, triangles that are joined by edges and mirrored alike are a group.
// 4. A group's tangent is the mean of its triangles' directions, each laid into the plane of the vertex's
//    normal, and weighted by the triangle's angle in that plane.
// 5. A triangle with no area, in space or in the picture, borrows from a group at the same vertex.

#include "assets/models/tangents.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <glm/geometric.hpp>
#include <numeric>
#include <utility>
#include <vector>

namespace wavetex {
namespace {

using Index = std::uint32_t;

/// Zero if it has no direction.
glm::vec3 unit(glm::dvec3 vector) {
  const double length = glm::length(vector);
  return length > 0 && std::isfinite(length) ? glm::vec3(vector / length) : glm::vec3(0);
}

glm::vec3 unit_in_plane(glm::vec3 vector, glm::vec3 normal) {
  return unit(vector - normal * glm::dot(normal, vector));
}

glm::vec3 any_perpendicular(glm::vec3 normal) {
  return unit_in_plane(std::abs(normal.x) < 0.9F ? glm::vec3(1, 0, 0) : glm::vec3(0, 1, 0), normal);
}

Index next_corner(Index corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
Index previous_corner(Index corner) { return corner % 3 == 0 ? corner + 2 : corner - 1; }

struct Vertex {
  glm::vec3 position;
  glm::vec3 normal;
  /// With v up the picture.
  glm::vec2 uv;

  friend bool operator==(const Vertex&, const Vertex&) = default;

  [[nodiscard]] std::size_t hash() const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    std::uint64_t hash = 0;
    for (const float value : {position.x, position.y, position.z, normal.x, normal.y, normal.z, uv.x, uv.y}) {
      // Adding zero makes a negative zero plain, as it is equal.
      hash = (hash ^ std::bit_cast<std::uint32_t>(value + 0.0F)) * golden_ratio;
      hash ^= hash >> 32;
    }
    return hash;
  }
};

struct Welded {
  std::vector<Vertex> vertices;
  /// For each corner.
  std::vector<Index> vertex_of;

  [[nodiscard]] const Vertex& at(Index corner) const { return vertices[vertex_of[corner]]; }
};

Vertex vertex_at(const Model& model, const Part& part, const MapUse& use, Index corner) {
  const auto position = [&](Index at) { return glm::dvec3(model.positions[part.corners[at].x]); };
  const glm::ivec3 indices = part.corners[corner];
  glm::vec3 normal = indices.z < 0 ? glm::vec3(0) : unit(model.normals[indices.z]);
  if (const Index first = corner - corner % 3; normal == glm::vec3(0))
    normal = unit(glm::cross(position(first + 1) - position(first), position(first + 2) - position(first)));
  const std::vector<glm::vec2>& uvs =
      use.uv_set == 1 && !model.second_uvs.empty() ? model.second_uvs : model.uvs;
  glm::vec2 uv = indices.y < 0 ? glm::vec2(0) : use.transform * glm::vec3(uvs[indices.y], 1);
  if (!std::isfinite(uv.x + uv.y)) uv = glm::vec2(0);
  return {model.positions[indices.x], normal, {uv.x, -uv.y}};
}

Welded weld(const Model& model, const Part& part, const MapUse& use) {
  constexpr Index empty = UINT32_MAX;
  Welded welded;
  welded.vertex_of.reserve(part.corners.size());
  std::vector<Index> table(std::bit_ceil(part.corners.size() * 3 / 2 + 1), empty);
  const std::size_t mask = table.size() - 1;
  for (Index corner = 0; corner < part.corners.size(); ++corner) {
    const Vertex vertex = vertex_at(model, part, use, corner);
    std::size_t slot = vertex.hash() & mask;
    while (table[slot] != empty && welded.vertices[table[slot]] != vertex) slot = (slot + 1) & mask;
    if (table[slot] == empty) {
      table[slot] = static_cast<Index>(welded.vertices.size());
      welded.vertices.push_back(vertex);
    }
    welded.vertex_of.push_back(table[slot]);
  }
  return welded;
}

struct Face {
  glm::vec3 along_u{0};
  /// -1 if it is mirrored, and 0 if it has no area.
  float handedness = 0;
};

Face face_of(const Vertex& a, const Vertex& b, const Vertex& c) {
  const glm::dvec3 ab = glm::dvec3(b.position) - glm::dvec3(a.position);
  const glm::dvec3 ac = glm::dvec3(c.position) - glm::dvec3(a.position);
  const glm::dvec2 uv_ab = glm::dvec2(b.uv) - glm::dvec2(a.uv);
  const glm::dvec2 uv_ac = glm::dvec2(c.uv) - glm::dvec2(a.uv);
  const double uv_area = uv_ab.x * uv_ac.y - uv_ab.y * uv_ac.x;
  const glm::dvec3 area = glm::cross(ab, ac);
  if (uv_area == 0 || area == glm::dvec3(0)) return {};
  // Some exporters wind a triangle against its normals.
  const bool is_reversed = glm::dot(area, glm::dvec3(a.normal + b.normal + c.normal)) < 0;
  // Cramer's rule on ab = dP/du uv_ab.x + dP/dv uv_ab.y, and the same for ac.
  return {unit((uv_ac.y * ab - uv_ab.y * ac) / uv_area), (uv_area < 0) != is_reversed ? -1.0F : 1.0F};
}

class TangentMaker {
 public:
  TangentMaker(const Model& model, const Part& part, const MapUse& use)
      : welded_(weld(model, part, use)), tangents_(part.corners.size()) {
    faces_.reserve(part.corners.size() / 3);
    for (Index first = 0; first < part.corners.size(); first += 3)
      faces_.push_back(face_of(welded_.at(first), welded_.at(first + 1), welded_.at(first + 2)));
  }

  std::vector<glm::vec4> make() && {
    // A counting sort of the corners by their vertex.
    std::vector<Index> starts(welded_.vertices.size() + 1);
    for (const Index vertex : welded_.vertex_of) ++starts[vertex];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Index> corners(tangents_.size());
    for (Index corner = 0; corner < corners.size(); ++corner)
      corners[--starts[welded_.vertex_of[corner]]] = corner;
    for (std::size_t vertex = 0; vertex < welded_.vertices.size(); ++vertex)
      make_round_vertex(std::span(corners).subspan(starts[vertex], starts[vertex + 1] - starts[vertex]));
    return std::move(tangents_);
  }

 private:
  [[nodiscard]] float handedness(Index corner) const { return faces_[corner / 3].handedness; }

  std::size_t group_of(std::size_t member) {
    while (groups_[member] != member) member = groups_[member] = groups_[groups_[member]];
    return member;
  }

  /// Two triangles share an edge if it leaves the vertex in one and arrives in the other.
  void find_groups(std::span<Index> fan) {
    const auto edge = [&](Index corner, Index far_end) {
      return std::pair(welded_.vertex_of[far_end], handedness(corner));
    };
    const auto leaving = [&](Index corner) { return edge(corner, next_corner(corner)); };
    std::ranges::sort(fan, {}, leaving);
    groups_.resize(fan.size());
    std::iota(groups_.begin(), groups_.end(), 0);
    for (std::size_t i = 0; i < fan.size(); ++i) {
      const auto arriving = edge(fan[i], previous_corner(fan[i]));
      const auto found = std::ranges::lower_bound(fan, arriving, {}, leaving);
      if (found == fan.end() || leaving(*found) != arriving) continue;
      const std::size_t neighbour = group_of(found - fan.begin());
      groups_[group_of(i)] = neighbour;
    }
  }

  [[nodiscard]] glm::vec3 weighted_direction(Index corner) const {
    const Vertex& vertex = welded_.at(corner);
    const auto towards = [&](Index other) {
      return unit_in_plane(welded_.at(other).position - vertex.position, vertex.normal);
    };
    const float cosine = glm::dot(towards(next_corner(corner)), towards(previous_corner(corner)));
    return std::acos(std::clamp(cosine, -1.0F, 1.0F)) *
           unit_in_plane(faces_[corner / 3].along_u, vertex.normal);
  }

  void make_round_vertex(std::span<Index> fan) {
    find_groups(fan);
    sums_.assign(fan.size(), glm::vec3(0));
    for (std::size_t i = 0; i < fan.size(); ++i) sums_[group_of(i)] += weighted_direction(fan[i]);
    glm::vec4 borrowed(any_perpendicular(welded_.at(fan[0]).normal), 1);
    for (std::size_t i = 0; i < fan.size(); ++i) {
      if (const glm::vec3 tangent = unit(sums_[group_of(i)]); tangent != glm::vec3(0))
        borrowed = tangents_[fan[i]] = glm::vec4(tangent, handedness(fan[i]));
    }
    for (const Index corner : fan) {
      if (tangents_[corner].w == 0) tangents_[corner] = borrowed;
    }
  }

  Welded welded_;
  std::vector<glm::vec4> tangents_;
  std::vector<Face> faces_;
  /// Of the vertex at hand: a disjoint-set forest of its corners, and the sum at each root.
  std::vector<std::size_t> groups_;
  std::vector<glm::vec3> sums_;
};

}  // namespace

void add_tangents(Model& model, std::span<const Material> materials) {
  const auto is_missing = [](glm::vec4 tangent) { return tangent.w == 0; };
  for (Part& part : model.parts) {
    const MapUse& use = materials[part.material][Input::normal];
    if (!use || (!part.tangents.empty() && std::ranges::none_of(part.tangents, is_missing))) continue;
    std::vector<glm::vec4> made = TangentMaker(model, part, use).make();
    for (std::size_t i = 0; i < part.tangents.size(); ++i) {
      if (!is_missing(part.tangents[i])) made[i] = part.tangents[i];
    }
    part.tangents = std::move(made);
  }
}

}  // namespace wavetex
