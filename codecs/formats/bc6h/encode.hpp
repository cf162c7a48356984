#pragma once

#include "codecs/core/format.hpp"

namespace wavetex::bc6h {

struct Options {
  Quality quality = Quality::best;
  bool is_signed = false;
};

/// Encodes 4x4 blocks in row order. Blocks past the edge repeat the last texel. Alpha is ignored. The texels
/// must be finite; negative ones count as 0 unless `is_signed`.
[[nodiscard]] Bytes encode(const HdrImage& image, Options options, const Job& job);

/// The shader that takes the steps of `Quality::realtime`. It encodes with a sign if `SIGNED_HDR` is 1.
[[nodiscard]] ShaderEncoder shader_encoder();

}  // namespace wavetex::bc6h
