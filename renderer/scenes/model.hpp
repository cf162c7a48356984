#pragma once

#include <memory>

#include "renderer/scenes/scene.hpp"

namespace wavetex {

/// An orbit round the subject's model, lit. A material with no model goes on `Camera::solid`, and a lone
/// picture on the knot.
[[nodiscard]] std::unique_ptr<Scene> make_model_scene(gl::Device& device, const Subject& subject);

}  // namespace wavetex
