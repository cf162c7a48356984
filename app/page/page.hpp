#pragma once

#include <span>
#include <string>

#include "assets/subject.hpp"

namespace wavetex::app {

/// The largest texture that every browser with WebGL 2 takes.
inline constexpr int largest_page_side = 2048;

/// One HTML file that draws the picture in each format, and its original. A format that a shader decodes gets
/// a slider through several rates around the spec's. Throws Error{too_large} above `largest_page_side`.
[[nodiscard]] std::string demo_page(const SourceImage& source, std::span<const Spec> specs,
                                    const EncodeOptions& watch);

}  // namespace wavetex::app
