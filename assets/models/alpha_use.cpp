#include "assets/models/alpha_use.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "assets/models/model.hpp"

namespace wavetex {
namespace {

constexpr int alpha_channel = 3;

/// For each material, whether its vertices have an opacity of their own, which moves the threshold about.
std::vector<bool> faded_by_vertices(const Model& model, std::size_t materials) {
  std::vector<bool> faded(materials);
  if (model.colours.empty()) return faded;
  for (const Part& part : model.parts) {
    if (std::ranges::any_of(part.corners, [&](glm::ivec3 corner) { return model.colours[corner.x].a < 1; }))
      faded[part.material] = true;
  }
  return faded;
}

/// Whether a texel that `use` reads is unseen wherever its own alpha is zero.
bool is_hidden_by_own_alpha(const Material& material, MapUse use) {
  const MapUse& opacity = material[Input::opacity];
  use.channel = alpha_channel;
  return use == opacity && !opacity.inverted &&
         (material.alpha_mode == AlphaMode::blend ||
          (material.alpha_mode == AlphaMode::mask && material.cutoff > 0));
}

/// The stronger claim wins: data keeps all that opacity does, and opacity all that a cut-out does.
void merge(Description& description, Alpha alpha, float cutoff) {
  if (!description.alpha) {
    description.alpha = alpha;
    if (alpha == Alpha::cutout) description.cutoff = cutoff;
  } else if (alpha != description.alpha || (alpha == Alpha::cutout && cutoff != description.cutoff)) {
    description.alpha =
        alpha == Alpha::data || description.alpha == Alpha::data ? Alpha::data : Alpha::opacity;
    description.cutoff = Description{}.cutoff;
  }
}

}  // namespace

void describe_alpha(Asset& asset) {
  const std::vector<bool> faded = faded_by_vertices(*asset.model, asset.materials.size());
  for (std::size_t i = 0; i < asset.materials.size(); ++i) {
    const Material& material = asset.materials[i];
    // The test is on the map's alpha times the factor.
    const bool is_cutout = material.alpha_mode == AlphaMode::mask && !faded[i] && material.cutoff > 0 &&
                           material.cutoff <= material.base_colour.a;
    for (const MapUse& use : material.maps) {
      if (!use) continue;
      Description& description = asset.maps[use.image].description;
      if (!is_hidden_by_own_alpha(material, use)) {
        merge(description, Alpha::data, 0);
      } else if (is_cutout) {
        merge(description, Alpha::cutout, material.cutoff / material.base_colour.a);
      } else {
        merge(description, Alpha::opacity, 0);
      }
    }
  }
}

}  // namespace wavetex
