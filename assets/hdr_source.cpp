#include "assets/hdr_source.hpp"

#include <algorithm>

#include "assets/defaults.hpp"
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

bool has_hdr(const Subject& subject) {
  return std::ranges::any_of(subject.images, [](const auto& image) { return !image->hdr_levels.empty(); });
}

Texture encode_to_show(const SourceImage& source, const Spec& spec, const EncodeOptions& options) {
  if (options.hdr_levels.empty() || (spec != Spec() && spec != uncompressed_hdr_spec()))
    return encode(source.image, spec, options);
  EncodeOptions quiet = options;
  quiet.on_warning = nullptr;
  Texture texture = encode(source.image, uncompressed_hdr_spec(), quiet);
  const std::size_t own = std::min(options.hdr_levels.size(), texture.levels.size());
  std::ranges::move(uncompressed_hdr_texture(options.hdr_levels.first(own)).levels, texture.levels.begin());
  return texture;
}

Spec format_for_map(const Spec& spec, const SourceImage& image, const Subject& subject) {
  const bool holds_it = image.hdr_levels.empty() || spec == Spec() || is_hdr(preferring_hdr(spec));
  return holds_it || subject.materials.empty() ? spec : default_hdr_side_specs()[0];
}

std::vector<NonFiniteTexel> non_finite_texels(const HdrImage& image, std::size_t most) {
  constexpr int infinity = 0x7C00;
  std::vector<NonFiniteTexel> found;
  for (std::size_t i = 0; i < image.texels.size() && found.size() < most; ++i) {
    int magnitude = 0;
    for (const Half value : image.texels[i]) magnitude = std::max(magnitude, value.bits & 0x7FFF);
    if (magnitude >= infinity)
      found.push_back({static_cast<int>(i % image.size.width), static_cast<int>(i / image.size.width),
                       magnitude > infinity});
  }
  return found;
}

}  // namespace wavetex
