#pragma once

#include "assets/material.hpp"
#include "renderer/textures/sampler.hpp"

// The texture units of a lit program. Their numbers may go up to 80 on every driver. What is scarce is how
// many one stage samples, which `Shading::fit` sees to.

namespace wavetex::lit {

/// A height map is read only where there is no normal map. Each image also has the image unit of its slot,
/// and every driver has eight of those.
inline constexpr int most_fetches = input_count - 1;
static_assert(most_fetches <= 8);

inline constexpr int first_environment_unit = most_fetches * Sampler::units;
inline constexpr int first_mesh_unit = first_environment_unit + 2;

}  // namespace wavetex::lit
