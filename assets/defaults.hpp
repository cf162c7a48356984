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
/// The same with no loss beyond BC1's.
[[nodiscard]] inline Spec exact_streamed_spec() { return Spec("gst:exact=on"); }
/// What the corridor's memory and frame time stand beside.
[[nodiscard]] inline Spec corridor_rival_spec() { return Spec("bc7:quality=realtime"); }
/// The format whose hardware the cache simulator models.
[[nodiscard]] inline Spec simulated_spec() { return Spec("lossless"); }
/// The lossy variable rate that it puts behind the same caches.
[[nodiscard]] inline Spec simulated_lossy_spec() { return Spec("adaptive:bpp=4"); }
/// What an HDR picture is shown in, until the user chooses.
[[nodiscard]] inline std::array<Spec, 4> default_hdr_side_specs() {
  return {Spec("bc6h"), Spec(), Spec("bc6h:quality=realtime"),
          Spec("astcenc:block=6x6,preset=fastest,range=hdr")};
}
/// What a page offers beside the original. Desktops have the BCn, and phones ASTC.
[[nodiscard]] inline std::array<Spec, 5> default_page_specs() {
  return {Spec("adaptive:threshold=5"), Spec("bc1"), Spec("wavelet:bpp=3"), Spec("bc7"), Spec("astc")};
}
/// The viewer's sides.
[[nodiscard]] inline std::array<Spec, 4> default_side_specs() {
  return {Spec("adaptive"), Spec("bc1"), Spec("wavelet"), Spec()};
}

}  // namespace wavetex
