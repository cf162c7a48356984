#pragma once

#include "assets/subject.hpp"

namespace wavetex {

/// How a lone picture is lit, as the subject's image of that number: a normal map tilts grey clay, and any
/// other is a base colour.
[[nodiscard]] Material material_for_picture(const SourceImage& picture, int image);

}  // namespace wavetex
