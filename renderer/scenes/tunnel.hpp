#pragma once

#include <memory>

#include "renderer/scenes/scene.hpp"

namespace wavetex {

/// The wavelet paper's fill-rate scene: it covers the frame, from magnified texels to the last mips. A
/// material with no model is lit; of anything else, it shows `Camera::image`.
[[nodiscard]] std::unique_ptr<Scene> make_tunnel_scene(gl::Device& device, const Subject& subject);

/// The same with the next material, or else the next sampler, on each stretch.
[[nodiscard]] std::unique_ptr<Scene> make_corridor_scene(gl::Device& device, const Subject& subject);

}  // namespace wavetex
