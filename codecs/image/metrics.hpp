#pragma once

#include <optional>

#include "codecs/core/format.hpp"
#include "codecs/image/hidden_colour.hpp"

namespace wavetex {

/// How close a decoded image is to its source. An exact PSNR is infinite.
struct Fidelity {
  double psnr = 0;
  double ssim = 0;
  /// Present where the source has alpha.
  std::optional<double> alpha_psnr;
  /// The mean, in degrees. Present for normal maps, and for every two-channel format.
  std::optional<double> angular_error;
  /// Present where the source has alpha: one figure for colour and alpha together.
  std::optional<double> psnr_with_alpha;

  /// What formats are ranked and plotted by.
  [[nodiscard]] double overall_psnr() const { return psnr_with_alpha.value_or(psnr); }
};

// The two images must have one size. Colour counts only the channels that the format stores, and
// only the texels that `visibility` shows.

[[nodiscard]] double mean_squared_error(ImageView source, ImageView decoded,
                                        Channels channels = Channels::rgb, const Visibility& visibility = {});
[[nodiscard]] double psnr_from_mse(double mean_squared_error);
[[nodiscard]] double psnr(ImageView source, ImageView decoded, Channels channels = Channels::rgb,
                          const Visibility& visibility = {});

/// Mean structural similarity (Wang et al. 2004) of luma, in an 11x11 Gaussian window.
[[nodiscard]] double ssim(ImageView source, ImageView decoded, Channels channels = Channels::rgb,
                          const Visibility& visibility = {});

/// `psnr_with_alpha` follows the source's description. Opacity, which is the default, is measured as it is
/// seen: blended over black and over white. A cut-out takes the alpha test first. Data counts as one more
/// channel.
[[nodiscard]] Fidelity measure_fidelity(ImageView source, ImageView decoded, Channels channels,
                                        const Description& description = {},
                                        const Visibility& visibility = {});

/// That figure alone.
[[nodiscard]] double psnr_with_alpha(ImageView source, ImageView decoded, Channels channels,
                                     const Description& description = {});

/// Takes every PSNR of `fidelity` again, at 16 bits.
void measure_deep_psnr(Fidelity& fidelity, const DeepImage& source, const DeepImage& decoded,
                       Channels channels, const Description& description, const Visibility& visibility = {});

/// The RMS colour error of each `cell` of the image, in 8-bit levels.
[[nodiscard]] Plane error_map(ImageView source, ImageView decoded, Extent cell,
                              Channels channels = Channels::rgb, const Visibility& visibility = {});

[[nodiscard]] Plane alpha_error_map(ImageView source, ImageView decoded, Extent cell);

}  // namespace wavetex
