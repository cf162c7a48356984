#pragma once

#include <cstddef>

#include "assets/models/gltf/materials.hpp"
#include "assets/models/gltf/resources.hpp"
#include "assets/models/model.hpp"

namespace wavetex::gltf {

/// The default scene, with a part for each material that it uses. The triangles of all instances are counted
/// against `triangle_limit` before any is read. A tangent that the model lacks has a w of 0.
[[nodiscard]] Model read_geometry(const Source& source, MaterialReader& materials,
                                  std::size_t triangle_limit);

}  // namespace wavetex::gltf
