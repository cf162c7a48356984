#pragma once

#include <span>

#include "app/study/packing/curve.hpp"
#include "assets/material.hpp"

// What an error in one map counts for beside the same error in another, going by how it shows in a lit
// surface.

namespace wavetex::app {

/// A few of the map's texels, from the same uvs whatever its size, so that those of two maps belong together.
[[nodiscard]] Image spot_samples(ImageView map);

/// `Curve::weight`, where nothing is known of the map's material.
[[nodiscard]] double weight_of(Role role);

/// Raises the weights of normal maps that lie under a gloss. The materials' images are places in `curves`.
void weigh_by_use(std::span<Curve> curves, std::span<const Material> materials);

}  // namespace wavetex::app
