#pragma once

#include <optional>
#include <span>
#include <vector>

#include "codecs/image/metrics.hpp"

// The quality of each level of a texture, and of the levels together as a scene shows them.

namespace wavetex::app {

struct LevelQuality {
  /// Of colour alone. Infinite if exact.
  double psnr = 0;
  /// Of colour and alpha as they are seen; the same for an opaque level.
  double overall_psnr = 0;
  /// Absent until it is asked for, as it takes far longer.
  std::optional<double> flip;
  /// In stops. Present for an HDR source, whose other figures are only of what 8 bits can show.
  std::optional<double> log_error{};

  /// What formats are ranked by, in decibels: the overall PSNR, or the like of the log error. Infinite if
  /// exact.
  [[nodiscard]] double merit() const;
};

/// A scene shows each of this many levels on about as many pixels, and the smaller ones on few.
inline constexpr int prominent_levels = 4;

/// The PSNR of the mean of the squared errors, and the mean FLIP and RMS log error if all have one. There
/// must be a part.
[[nodiscard]] LevelQuality mean_quality(std::span<const LevelQuality> parts);

/// The mean quality of the prominent levels.
[[nodiscard]] LevelQuality quality_on_screen(std::span<const LevelQuality> levels);

// These measure a level against the source's own mip, or else against the one that `encode` would make.
// `described` tells what the source holds, and `description` is that, settled.

/// The PSNR of each level after the first.
[[nodiscard]] std::vector<LevelQuality> measure_mips(ImageView source, const Texture& texture,
                                                     const Description& description,
                                                     const EncodeOptions& described);

/// The log error of every level. Empty unless the source is HDR.
[[nodiscard]] std::vector<double> measure_log_errors(ImageView source, const Texture& texture,
                                                     const EncodeOptions& described);

/// The FLIP of every level. It follows the stop token of `described`.
[[nodiscard]] std::vector<double> measure_flips(ImageView source, const Texture& texture,
                                                const Description& description,
                                                const EncodeOptions& described);

/// Whether the source is linear colour, which `decode` of this HDR texture gives as sRGB.
[[nodiscard]] bool decodes_to_other_space(const Texture& texture, const EncodeOptions& described);
/// `decode` and `decode_deep`, but in the source's colour space even then.
[[nodiscard]] Image decode_like(const EncodeOptions& described, const Texture& texture, int level = 0);
[[nodiscard]] DeepImage decode_deep_like(const EncodeOptions& described, const Texture& texture,
                                         int level = 0);

/// The texels of a level whose colour counts in a texture's figures.
[[nodiscard]] Visibility visibility_in(ImageView source, const Texture& texture, ImageView decoded,
                                       const Description& told, int level = 0);

}  // namespace wavetex::app
