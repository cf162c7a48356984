#pragma once

#include <memory>
#include <span>

#include "assets/subject.hpp"
#include "renderer/gl/device.hpp"

namespace wavetex::app {

/// The scene `model` from where it starts, with a texture for each image. A null one stands for the original.
[[nodiscard]] Image lit_frame(gl::Device& device, const Subject& subject,
                              std::span<const std::shared_ptr<const Texture>> textures, Extent size);

}  // namespace wavetex::app
