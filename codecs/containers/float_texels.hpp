#pragma once

#include <string>

#include "wavetex/texture.hpp"

// Uncompressed floating-point texels of any kind, and their conversion to RGBA halves.

namespace wavetex {

class HalfRounder;

struct FloatTexels {
  enum class Kind {
    half,
    single,
    /// These two pack red, green and blue into 32 bits, from the lowest up.
    r11g11b10,
    shared_exponent,
  };

  Kind kind = Kind::half;
  /// The channels in their stored order, with `l` for luminance. With no green or blue, red is shown as grey.
  std::string letters = "rgb";
  bool big_endian = false;

  [[nodiscard]] int bytes() const;
};

/// Texels with no gap between rows, as a level of `rgba16f`.
[[nodiscard]] Bytes to_halves(ByteSpan texels, const FloatTexels& floats, HalfRounder& rounder);

}  // namespace wavetex
