#pragma once

#include <array>

#include "wavetex/texture.hpp"

// The formats that the program chooses when its user has not. This is the one place outside their own folders
// that names any.

namespace wavetex {

/// What fill rates are a share of, and what is streamed as plain blocks.
[[nodiscard]] inline Spec baseline_spec() { return Spec("bc1:quality=realtime"); }
/// For the scenes that compress as they run.
[[nodiscard]] inline Spec default_dynamic_spec() { return Spec("bc1"); }
/// For the one among them that draws in HDR.
[[nodiscard]] inline Spec default_dynamic_hdr_spec() { return Spec("bc6h"); }
/// For the scenes that load as they run.
[[nodiscard]] inline Spec default_streamed_spec() { return Spec("gst"); }
/// What the corridor's memory and frame time stand beside.
[[nodiscard]] inline Spec corridor_rival_spec() { return Spec("bc7:quality=realtime"); }
/// The format whose hardware the cache simulator models.
[[nodiscard]] inline Spec simulated_spec() { return Spec("lossless"); }
/// The viewer's sides.
[[nodiscard]] inline std::array<Spec, 4> default_side_specs() {
  return {Spec("adaptive"), Spec("bc1"), Spec("wavelet"), Spec()};
}

}  // namespace wavetex
