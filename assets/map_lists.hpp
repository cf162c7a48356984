#pragma once

#include <functional>
#include <span>

#include "assets/asset.hpp"

// Taking maps away from under their materials.

namespace wavetex {

/// `new_places` has each image's new position, or -1 if it is gone.
void renumber_maps(std::span<Material> materials, std::span<const int> new_places);

/// Of a folder of maps. A material that is left with none goes too.
void keep_maps(Asset& asset, const std::function<bool(const MapFile&)>& is_wanted);

}  // namespace wavetex
