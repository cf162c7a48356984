// The weights are a compromise. The lit frame alone would give a height map nothing and roughness a fiftieth,
// but an engine may use a map in ways that our shading does not. So the weights lie between equal ones and
// those of a lit ball. They were fitted on the materials of the `pack` benchmark.

#include "app/study/packing/weights.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "codecs/core/maths.hpp"

namespace wavetex::app {
namespace {

constexpr int spots_a_side = 16;
/// Roughness, occlusion and the like change only a part of a surface's light.
constexpr double data_weight = 0.33;
/// On a matte surface, a normal only shades the diffuse light.
constexpr double matte_normal_weight = 0.6;
constexpr double weight_per_glint = 0.15;
/// The GGX alpha below which a reflection is as sharp as the lights in it.
constexpr double mirror_alpha = 0.03;

/// One of a material's numbers at a spot. Without its map, or if that could not be read, it is the factor.
double value_at(std::size_t spot, const MapUse& use, double factor, std::span<const Curve> curves) {
  if (!use || curves[use.image].spots.size().area() == 0) return factor;
  const double value = curves[use.image].spots.texels()[spot][use.channel] / 255.0;
  return factor * (use.inverted ? 1 - value : value);
}

/// How much a tilt of the normal changes the reflection. A tilt slides the reflection over the surroundings,
/// which a lobe of width alpha has blurred. Across the edge of a light the slope is then 1 / alpha, over a
/// band alpha wide, so the mean squared change goes with 1 / alpha. In sRGB's levels, which are near the root
/// of the light, it also goes with the reflectance. A metal's is taken as 1.
double glint_of(const Material& material, std::span<const Curve> curves) {
  constexpr std::size_t spots = std::size_t{spots_a_side} * spots_a_side;
  double sum = 0;
  for (std::size_t spot = 0; spot < spots; ++spot) {
    const double roughness = value_at(spot, material[Input::roughness], material.roughness, curves);
    const double metalness = value_at(spot, material[Input::metalness], material.metalness, curves);
    const double reflectance = std::clamp(std::lerp(double{material.specular.g}, 1.0, metalness), 0.0, 1.0);
    sum += reflectance / std::max(square(roughness), mirror_alpha);
  }
  return sum / spots;
}

}  // namespace

Image spot_samples(ImageView map) {
  Image spots({spots_a_side, spots_a_side});
  for (int y = 0; y < spots_a_side; ++y) {
    for (int x = 0; x < spots_a_side; ++x) {
      // Each spot has a row and a column of its own, so that they cannot all fall on the joints between
      // tiles.
      constexpr int fine = spots_a_side * spots_a_side;
      spots.at(x, y) =
          map.at((x * spots_a_side + y) * map.width() / fine, (y * spots_a_side + x) * map.height() / fine);
    }
  }
  return spots;
}

double weight_of(Role role) {
  return role == Role::data ? data_weight : role == Role::normal ? matte_normal_weight : 1;
}

void weigh_by_use(std::span<Curve> curves, std::span<const Material> materials) {
  // By content, since maps with the same texels are stored once, for the most demanding of their uses.
  std::map<std::uint64_t, double> weights;
  for (const Material& material : materials) {
    const MapUse& normals = material[Input::normal];
    if (!normals || material.unlit) continue;
    double& weight = weights[curves[normals.image].content];
    weight = std::max(weight, matte_normal_weight + weight_per_glint * glint_of(material, curves));
  }
  for (Curve& curve : curves) {
    if (const auto found = weights.find(curve.content); found != weights.end())
      curve.weight = std::max(curve.weight, found->second);
  }
}

}  // namespace wavetex::app
