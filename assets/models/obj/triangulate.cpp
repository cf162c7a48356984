#include <algorithm>
#include <glm/geometric.hpp>
#include <span>
#include <vector>

#include "assets/models/obj/obj.hpp"

namespace wavetex::obj {

// Ear clipping. Convex polygons, which nearly all are, are cut as a fan.
void triangulate(std::span<const glm::ivec3> polygon, std::span<const glm::vec3> positions,
                 std::vector<glm::ivec3>& corners) {
  const auto point = [&](glm::ivec3 corner) { return glm::dvec3(positions[corner.x]); };
  glm::dvec3 normal(0);
  for (std::size_t i = 2; i < polygon.size(); ++i)
    normal += glm::cross(point(polygon[i - 1]) - point(polygon[0]), point(polygon[i]) - point(polygon[0]));
  const auto turn = [&](glm::ivec3 a, glm::ivec3 b, glm::ivec3 c) {
    return glm::dot(glm::cross(point(b) - point(a), point(c) - point(a)), normal);
  };
  bool convex = true;
  for (std::size_t i = 0; i < polygon.size(); ++i)
    convex =
        convex && turn(polygon[i], polygon[(i + 1) % polygon.size()], polygon[(i + 2) % polygon.size()]) >= 0;

  std::vector<glm::ivec3> rest;
  if (!convex) {
    rest.assign(polygon.begin(), polygon.end());
    // A polygon that crosses itself runs out of ears, and a huge one out of patience; the fan takes what is
    // left.
    for (std::size_t at = 0, misses = 0, patience = 200'000'000;
         rest.size() > 3 && misses < rest.size() && patience > rest.size(); patience -= rest.size()) {
      const glm::ivec3 a = rest[at % rest.size()];
      const glm::ivec3 b = rest[(at + 1) % rest.size()];
      const glm::ivec3 c = rest[(at + 2) % rest.size()];
      const auto is_inside = [&](glm::ivec3 p) {
        return point(p) != point(a) && point(p) != point(b) && point(p) != point(c) && turn(a, b, p) >= 0 &&
               turn(b, c, p) >= 0 && turn(c, a, p) >= 0;
      };
      at = (at + 1) % rest.size();
      ++misses;
      if (turn(a, b, c) < 0 || (turn(a, b, c) > 0 && std::any_of(rest.begin(), rest.end(), is_inside)))
        continue;
      corners.insert(corners.end(), {a, b, c});
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(at));
      misses = 0;
    }
    polygon = rest;
  }
  for (std::size_t i = 2; i < polygon.size(); ++i)
    corners.insert(corners.end(), {polygon[0], polygon[i - 1], polygon[i]});
}

}  // namespace wavetex::obj
