#include "assets/hdr_source.hpp"

#include <algorithm>

#include "codecs/image/hdr_range.hpp"

namespace wavetex {

void clip_hdr_levels(SourceImage& source, ColourSpace space) {
  source.image = clipped(source.hdr_levels[0], space);
  source.own_mips.clear();
  for (const HdrImage& mip : std::span(source.hdr_levels).subspan(1))
    source.own_mips.push_back(clipped(mip, space));
}

void narrow_to_unit_range(SourceImage& source) {
  if (source.hdr_levels.empty() || !std::ranges::all_of(source.hdr_levels, fits_unit_range)) return;
  for (const HdrImage& level : source.hdr_levels)
    source.deep_levels.push_back(clipped_deep(level, source.colour_space));
  source.hdr_levels.clear();
}

}  // namespace wavetex
