#pragma once

#include <memory>

#include "renderer/live/live_scene.hpp"

namespace wavetex {

/// A dark, polished ball under a bright sun, whose cube map is drawn in HDR and compressed every few frames.
/// An 8-bit format gets that light clipped to 1, and so reflects a grey sun.
[[nodiscard]] std::unique_ptr<EncodingScene> make_reflection(gl::Device& device,
                                                             const EncodingSettings& settings);

}  // namespace wavetex
