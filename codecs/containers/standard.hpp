#pragma once

#include "codecs/containers/container.hpp"

// The containers that engines and other tools read. Each is written top row first.

namespace wavetex {

[[nodiscard]] Container dds_container();
[[nodiscard]] Container ktx_container();
[[nodiscard]] Container ktx2_container();
[[nodiscard]] Container astc_container();
[[nodiscard]] Container pvr_container();
[[nodiscard]] Container pkm_container();

}  // namespace wavetex
