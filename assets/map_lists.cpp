#include "assets/map_lists.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace wavetex {

void renumber_maps(std::span<Material> materials, std::span<const int> new_places) {
  for (Material& material : materials) {
    // Without its map, the whole surface would glow.
    if (const MapUse& glow = material[Input::emissive]; glow && new_places[glow.image] < 0)
      material.emissive = glm::vec3(0);
    for (MapUse& use : material.maps) use.image = use ? new_places[use.image] : -1;
  }
}

void keep_maps(Asset& asset, const std::function<bool(const MapFile&)>& is_wanted) {
  std::vector<int> new_places;
  std::vector<MapFile> kept;
  for (MapFile& map : asset.maps) {
    new_places.push_back(is_wanted(map) ? static_cast<int>(kept.size()) : -1);
    if (new_places.back() >= 0) kept.push_back(std::move(map));
  }
  asset.maps = std::move(kept);
  renumber_maps(asset.materials, new_places);
  std::erase_if(asset.materials, [](const Material& material) {
    return std::ranges::none_of(material.maps, [](const MapUse& use) { return use.image >= 0; });
  });
}

}  // namespace wavetex
