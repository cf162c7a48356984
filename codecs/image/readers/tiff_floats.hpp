#pragma once

#include <span>

#include "codecs/image/hdr_range.hpp"
#include "codecs/image/readers/tiff_samples.hpp"

namespace wavetex {

/// TIFF's decompressed samples, where they are floats of 16, 24, 32 or 64 bits. The model is grey or RGB.
struct TiffFloats : TiffSamples {
  /// Whether the three colours are CIE XYZ, as the library gives LogLuv.
  bool is_xyz = false;
  HalfRounder* rounder = nullptr;

  /// As that of the integers, but it leaves premultiplied colour as it is.
  void convert_row(std::span<const ByteSpan> rows, std::span<HdrTexel> texels) const;
};

}  // namespace wavetex
