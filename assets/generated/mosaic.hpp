#pragma once

#include "assets/subject.hpp"

namespace wavetex::assets {

/// The viewer's first material: stone, glazed and gilt tiles in mortar. Its sharp edges and its grain are
/// what a low rate loses first.
[[nodiscard]] Subject mosaic_subject(const Overrides& overrides = {});

}  // namespace wavetex::assets
