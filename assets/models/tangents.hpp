#pragma once

#include <span>

#include "assets/material.hpp"
#include "assets/models/model.hpp"

namespace wavetex {

/// Gives tangents to every part whose material has a normal map, by the method of MikkTSpace, against which
/// bakers make such maps. They follow the uvs that the map reads, after its transform. A corner that has a
/// tangent already, which a w other than 0 shows, keeps it.
void add_tangents(Model& model, std::span<const Material> materials);

}  // namespace wavetex
