#pragma once

#include "codecs/image/content.hpp"

namespace wavetex {

/// How texels are averaged.
struct MipFilter {
  bool decodes_srgb = false;
  bool weights_by_alpha = false;
  bool renormalises = false;

  /// sRGB colour with opacity, plain data, or unit vectors.
  MipFilter(Content content);
  /// `description` has its role and its alpha settled.
  MipFilter(const Description& description, ColourSpace colour_space);
};

/// Shrinks by averaging the area under each new texel, so nothing shifts at any ratio.
[[nodiscard]] Image shrink(ImageView image, Extent size, const MipFilter& filter);

[[nodiscard]] Image next_mip(ImageView image, const MipFilter& filter);
[[nodiscard]] DeepImage next_mip(const DeepImage& image, const MipFilter& filter);
/// Its values must be finite. They are linear already, and are not renormalised.
[[nodiscard]] HdrImage next_mip(const HdrImage& image, const MipFilter& filter);

}  // namespace wavetex
