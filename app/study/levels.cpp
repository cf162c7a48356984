#include "app/study/levels.hpp"

#include <algorithm>
#include <cmath>

#include "codecs/core/maths.hpp"
#include "codecs/image/content.hpp"
#include "codecs/image/description.hpp"
#include "codecs/image/flip.hpp"
#include "codecs/image/hdr_range.hpp"
#include "codecs/image/mip_chain.hpp"

namespace wavetex::app {
namespace {

/// `held` is what the texture's format was given of the HDR levels.
MipChain original_levels(ImageView source, const Texture& texture, const EncodeOptions& described,
                         const std::optional<HeldLevels>& held) {
  const ColourSpace space = described.description.role.value_or(Role::colour) == Role::colour
                                ? colour_space_for(format_of(texture.spec), described.colour_space)
                                : ColourSpace::linear;
  return {source,
          settled(described.description, source, space),
          space,
          described.own_mips,
          described.deep_levels,
          held ? held->levels : described.hdr_levels};
}

}  // namespace

double LevelQuality::merit() const { return log_error ? -20 * std::log10(*log_error) : overall_psnr; }

LevelQuality mean_quality(std::span<const LevelQuality> parts) {
  if (parts.size() == 1) return parts[0];
  const auto count = static_cast<double>(parts.size());
  const auto mean_psnr = [&](double LevelQuality::*psnr) {
    double sum = 0;
    for (const LevelQuality& part : parts) sum += square(255.0) * std::pow(10, -(part.*psnr) / 10);
    return psnr_from_mse(sum / count);
  };
  LevelQuality mean{mean_psnr(&LevelQuality::psnr), mean_psnr(&LevelQuality::overall_psnr), 0.0};
  for (const LevelQuality& part : parts)
    mean.flip = mean.flip && part.flip ? std::optional(*mean.flip + *part.flip / count) : std::nullopt;
  if (std::ranges::all_of(parts, [](const LevelQuality& part) { return part.log_error.has_value(); })) {
    double sum = 0;
    for (const LevelQuality& part : parts) sum += square(part.log_error.value_or(0));
    mean.log_error = std::sqrt(sum / count);
  }
  return mean;
}

LevelQuality quality_on_screen(std::span<const LevelQuality> levels) {
  return mean_quality(levels.first(std::min<std::size_t>(levels.size(), prominent_levels)));
}

bool decodes_to_other_space(const Texture& texture, const EncodeOptions& described) {
  return is_hdr(texture.spec) && clipped_space(texture.description) == ColourSpace::srgb &&
         described.colour_space == ColourSpace::linear && described.hdr_levels.empty();
}

Image decode_like(const EncodeOptions& described, const Texture& texture, int level) {
  return decodes_to_other_space(texture, described) ? clipped(decode_hdr(texture, level), ColourSpace::linear)
                                                    : decode(texture, level);
}

DeepImage decode_deep_like(const EncodeOptions& described, const Texture& texture, int level) {
  return decodes_to_other_space(texture, described)
             ? clipped_deep(decode_hdr(texture, level), ColourSpace::linear)
             : decode_deep(texture, level);
}

Visibility visibility_in(ImageView source, const Texture& texture, ImageView decoded, const Description& told,
                         int level) {
  // A file's blocks may be opaque although their format could hold the alpha.
  return has_alpha(decoded) ? Visibility(source, texture.spec, told, level) : Visibility();
}

std::vector<LevelQuality> measure_mips(ImageView source, const Texture& texture,
                                       const Description& description, const EncodeOptions& described) {
  std::vector<LevelQuality> mips;
  if (texture.levels.size() == 1) return mips;
  const Channels channels = format_of(texture.spec).channels;
  const std::optional<HeldLevels> held = held_by(texture.spec, described.hdr_levels);
  MipChain original = original_levels(source, texture, described, held);
  for (int level = 1; level < std::ssize(texture.levels); ++level) {
    Job(described).throw_if_cancelled();
    original.advance();
    const Image decoded = decode_like(described, texture, level);
    const Visibility visibility =
        visibility_in(original.image(), texture, decoded, described.description, level);
    // An opaque level is spared the time that SSIM takes.
    Fidelity fidelity = has_alpha(original.image())
                            ? measure_fidelity(original.image(), decoded, channels, description, visibility)
                            : Fidelity{psnr(original.image(), decoded, channels)};
    if (original.deep())
      measure_deep_psnr(fidelity, *original.deep(), decode_deep_like(described, texture, level), channels,
                        description, visibility);
    mips.push_back({fidelity.psnr, fidelity.overall_psnr()});
  }
  return mips;
}

std::vector<double> measure_log_errors(ImageView source, const Texture& texture,
                                       const EncodeOptions& described) {
  std::vector<double> errors;
  if (described.hdr_levels.empty()) return errors;
  const std::optional<HeldLevels> held = held_by(texture.spec, described.hdr_levels);
  MipChain original = original_levels(source, texture, described, held);
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    Job(described).throw_if_cancelled();
    if (level > 0) original.advance();
    errors.push_back(log_error(*original.hdr(), decode_hdr(texture, level)));
  }
  return errors;
}

std::vector<double> measure_flips(ImageView source, const Texture& texture, const Description& description,
                                  const EncodeOptions& described) {
  const EncodeOptions unwatched{.stop = described.stop};
  std::vector<double> flips;
  const std::optional<HeldLevels> held = held_by(texture.spec, described.hdr_levels);
  MipChain original = original_levels(source, texture, described, held);
  for (int level = 0; level < std::ssize(texture.levels); ++level) {
    if (level > 0) original.advance();
    flips.push_back(mean_flip(original.image(), decode_like(described, texture, level),
                              format_of(texture.spec).channels, description, Job(unwatched)));
  }
  return flips;
}

}  // namespace wavetex::app
