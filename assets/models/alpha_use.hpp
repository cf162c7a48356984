#pragma once

#include "assets/asset.hpp"

namespace wavetex {

/// Says in each map's description what its alpha is, by how all the materials read the map: a cut-out with
/// its threshold, opacity, or data if the colour under it may be seen.
void describe_alpha(Asset& asset);

}  // namespace wavetex
