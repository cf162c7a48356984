#pragma once

#include "app/study/packing/allocation.hpp"

// Encoding a map as it was allocated. Of `options`, only the threads, the stop token and the two callbacks
// count. The texture may be smaller than the map: see `decode_as_level` in full_size.hpp.

namespace wavetex::app {

/// Just as it says, with mips, and measured against the whole map.
[[nodiscard]] Outcome encode_choice(const SourceImage& map, const Choice& choice,
                                    const EncodeOptions& options = {});

/// The same, and then again until the target holds by measurement. For memory, the texture takes no more than
/// `choice.gpu_bytes`. For a quality, it reaches that unless nothing on the curve does, and has its FLIP if
/// that is the target. A pinned curve's choice is encoded once.
[[nodiscard]] Outcome encode_for(Target target, const SourceImage& map, const Curve& curve,
                                 const Choice& choice, const EncodeOptions& options = {});

/// By how many decibels the trial is better than a target of quality; negative if it falls short.
[[nodiscard]] double quality_margin(const Trial& trial, Target target);

}  // namespace wavetex::app
