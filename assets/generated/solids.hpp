#pragma once

#include <functional>

#include "assets/models/model.hpp"
#include "wavetex/image.hpp"

// Meshes of one part, to show a material on. `aspect` is its pictures' width over their height.

namespace wavetex::assets {

/// The picture goes round it twice.
[[nodiscard]] Model ball_mesh(float aspect);
/// The picture is as wide as each face.
[[nodiscard]] Model cube_mesh(float aspect);
/// The picture once, upright, facing +z.
[[nodiscard]] Model plane_mesh(float aspect);

/// Adds the points of `surface` for parameters from 0 to 1, which run to the right and up the picture, with
/// the picture repeated `repeats` times.
void add_surface(Model& model, Part& part, Extent cells, glm::vec2 repeats,
                 const std::function<glm::vec3(glm::vec2)>& surface);

/// A point on a circle round the y axis, from +z toward +x.
[[nodiscard]] glm::vec3 around(float turns, float radius, float height);

}  // namespace wavetex::assets
