#pragma once

#include "assets/subject.hpp"

// A source whose file holds floats.

namespace wavetex {

/// Makes the 8-bit image and mips from `hdr_levels`, encoded in `space`.
void clip_hdr_levels(SourceImage& source, ColourSpace space);

/// If its floats all lie from 0 to 1, makes it a 16-bit picture, which every format takes. Libraries of
/// materials ship normals, roughness and heights in OpenEXR for their precision, not their range.
void narrow_to_unit_range(SourceImage& source);

}  // namespace wavetex
