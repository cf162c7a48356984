#pragma once

#include "assets/subject.hpp"

// A source whose file holds floats.

namespace wavetex {

/// Makes the 8-bit image and mips from `hdr_levels`, encoded in `space`.
void clip_hdr_levels(SourceImage& source, ColourSpace space);

/// If its floats all lie from 0 to 1, makes it a 16-bit picture, which every format takes. Libraries of
/// materials ship normals, roughness and heights in OpenEXR for their precision, not their range.
void narrow_to_unit_range(SourceImage& source);

[[nodiscard]] bool has_hdr(const Subject& subject);

/// `encode`, but the uncompressed formats stand for the source itself: an HDR one becomes `rgba16f`, with
/// any NaN and infinity of its own levels.
[[nodiscard]] Texture encode_to_show(const SourceImage& source, const Spec& spec,
                                     const EncodeOptions& options);

/// `spec`, unless that has 8 bits and the image is an HDR map of a material, such as an emissive one. That
/// gets the usual HDR format, so that the rest can still be compared.
[[nodiscard]] Spec format_for_map(const Spec& spec, const SourceImage& image, const Subject& subject);

struct NonFiniteTexel {
  int x = 0;
  int y = 0;
  /// Otherwise it is infinite.
  bool is_nan = false;
};
/// The first `most` of them, in row order.
[[nodiscard]] std::vector<NonFiniteTexel> non_finite_texels(const HdrImage& image, std::size_t most);

}  // namespace wavetex
