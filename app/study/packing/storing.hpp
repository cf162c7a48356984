#pragma once

#include <cstddef>
#include <optional>

#include "app/study/packing/curve.hpp"

// From a choice to its texture and its size.

namespace wavetex::app {

/// How a format of one or two channels can hold all of the map: a channel that is 0 or 255 throughout, or
/// that repeats another, is not stored, nor is a normal's Z. Absent if it cannot, as for any sRGB colour.
[[nodiscard]] std::optional<Swizzle> swizzle_for(const SourceImage& map, Channels channels);

/// The map with its mips, as the choice says. Of `options`, the description and the levels are the map's.
[[nodiscard]] Texture store_map(const SourceImage& map, const Choice& choice, EncodeOptions options);

/// The same with no mips.
[[nodiscard]] Texture store_first_level(const SourceImage& map, const Spec& spec, Swizzle swizzle);

/// Whether the spec's format takes as much GPU memory as its `bpp` says.
[[nodiscard]] bool has_free_rate(const Spec& spec);

/// Of all levels: exact for blocks, and for a free rate about the most that it takes.
[[nodiscard]] std::size_t expected_bytes(const Spec& spec, Extent size);

/// A spec of a free rate at the highest that should fit in `bytes`, or else at its lowest.
[[nodiscard]] Spec with_rate_within(const Spec& spec, Extent size, std::size_t bytes);

}  // namespace wavetex::app
