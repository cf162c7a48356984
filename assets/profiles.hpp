#pragma once

#include <string>
#include <vector>

#include "assets/subject.hpp"

// Colour whose profile or primaries are not sRGB's.

namespace wavetex {

/// For a source that has been described, and the picture or texture file that it came from. If it is such
/// colour, sets its `foreign_profile`, and either converts it or adds to `warnings`. A converted texture is
/// no longer `stored`. A damaged profile is a warning.
void settle_profile(SourceImage& source, ByteSpan file, const Overrides& overrides,
                    std::vector<std::string>& warnings);

}  // namespace wavetex
