#include "assets/profiles.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "codecs/containers/marks.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/image/deep.hpp"
#include "codecs/image/hdr.hpp"
#include "codecs/image/pictures.hpp"
#include "codecs/image/profiles/conversion.hpp"

namespace wavetex {
namespace {

bool has_only_greys(const Image& image) {
  return std::ranges::all_of(image.texels(),
                             [](Rgba texel) { return texel.r == texel.g && texel.g == texel.b; });
}

void convert_levels(SourceImage& source, const SrgbConversion& conversion) {
  for (std::size_t i = 0; i <= source.own_mips.size(); ++i) {
    Image& level = i == 0 ? source.image : source.own_mips[i - 1];
    if (i < source.hdr_levels.size()) {
      conversion.apply(source.hdr_levels[i]);
      level = clipped(source.hdr_levels[i]);
    } else if (i < source.deep_levels.size()) {
      conversion.apply(source.deep_levels[i]);
      level = narrowed(source.deep_levels[i]);
    } else {
      conversion.apply(level);
    }
  }
}

void convert_inks(SourceImage& source, const DeepImage& inks, const SrgbConversion& conversion) {
  DeepImage deep = source.deep_levels.empty() ? widened(source.image) : std::move(source.deep_levels[0]);
  conversion.apply(inks, deep);
  source.image = narrowed(deep);
  if (!source.deep_levels.empty()) source.deep_levels[0] = std::move(deep);
}

}  // namespace

void settle_profile(SourceImage& source, ByteSpan file, const Overrides& overrides,
                    std::vector<std::string>& warnings) {
  if (source.description.role != Role::colour) return;
  const auto warn = [&](const std::string& message) { warnings.push_back(source.name + ": " + message); };
  const ColourProfile profile =
      source.stored ? khronos_profile(source.description.primaries) : find_profile(file);
  const ColourSpace space = source.hdr_levels.empty() ? source.colour_space : ColourSpace::linear;
  std::optional<ForeignProfile> foreign;
  try {
    foreign = as_foreign(profile, space);
  } catch (const Error& error) {
    return warn(fmt::format("its colour profile {}; the stored values are kept", error.what()));
  }
  if (!foreign) return;

  const bool needs_inks = foreign->model == ColourModel::cmyk && overrides.to_srgb;
  const std::optional<DeepImage> inks = needs_inks ? read_inks(file) : std::nullopt;
  if ((needs_inks && !inks) || (foreign->model == ColourModel::grey && !has_only_greys(source.image))) {
    return warn(
        fmt::format("its colour profile, {}, is for {}, which the picture is not; the stored values are kept",
                    foreign->name, needs_inks ? "CMYK" : "grey"));
  }
  source.foreign_profile = foreign->name;
  const bool has_hdr_curve = profile.transfer == Transfer::pq || profile.transfer == Transfer::hlg;
  if (!overrides.to_srgb) {
    source.description.primaries = foreign->primaries.value_or(srgb_primaries);
    return warn(fmt::format(
        "its colour profile, {}, is {}not sRGB; {}, and --to-srgb converts them", foreign->name,
        has_hdr_curve ? "HDR and " : "",
        foreign->model == ColourModel::cmyk ? "its inks are taken as ideal" : "the stored values are kept"));
  }
  const SrgbConversion conversion(profile, space);
  inks ? convert_inks(source, *inks, conversion) : convert_levels(source, conversion);
  source.description.primaries = srgb_primaries;
  source.stored.reset();
  if (has_hdr_curve)
    warn(fmt::format("in converting from {}, light above the reference white of 203 cd/m2 is clipped",
                     foreign->name));
}

}  // namespace wavetex
