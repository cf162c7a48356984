#pragma once

#include <optional>

#include "codecs/core/format.hpp"

namespace wavetex {

/// How close a decoded image is to its source. An exact PSNR is infinite.
struct Fidelity {
  double psnr = 0;
  double ssim = 0;
  /// Present where the source has alpha.
  std::optional<double> alpha_psnr;
  /// The mean, in degrees. Present for normal maps, and for every two-channel format.
  std::optional<double> angular_error;
};

// The two images must have one size. Colour counts only the channels that the format stores.

[[nodiscard]] double mean_squared_error(ImageView source, ImageView decoded,
                                        Channels channels = Channels::rgb);
[[nodiscard]] double psnr_from_mse(double mean_squared_error);
[[nodiscard]] double psnr(ImageView source, ImageView decoded, Channels channels = Channels::rgb);

/// Mean structural similarity (Wang et al. 2004) of luma, in an 11x11 Gaussian window.
[[nodiscard]] double ssim(ImageView source, ImageView decoded, Channels channels = Channels::rgb);

[[nodiscard]] Fidelity measure_fidelity(ImageView source, ImageView decoded, Channels channels);

/// The RMS colour error of each `cell` of the image, in 8-bit levels.
[[nodiscard]] Plane error_map(ImageView source, ImageView decoded, Extent cell,
                              Channels channels = Channels::rgb);

[[nodiscard]] Plane alpha_error_map(ImageView source, ImageView decoded, Extent cell);

}  // namespace wavetex
