#pragma once

#include <optional>

#include "renderer/scenes/scene.hpp"

namespace wavetex {

/// Times a fixed scene off screen.
class FillRateMeter {
 public:
  static constexpr Extent standard_frame{1024, 1024};

  /// `flat` is drawn at one texel a pixel, a fraction of a texel off the centres.
  FillRateMeter(gl::Device& device, std::string_view scene, const Subject& subject,
                Extent frame = standard_frame);

  /// Compiles the shaders and fills the caches.
  void warm_up(const Samplers& samplers);
  /// One measurement, in megapixels a second.
  [[nodiscard]] double measure(const Samplers& samplers);
  /// Warms up, then gives the median of repeats that take the candidates in turn. A stand-in has no figure.
  [[nodiscard]] std::vector<std::optional<double>> compare(std::span<const Samplers> candidates,
                                                           int repeats = 9);

 private:
  gl::Device& device_;
  std::unique_ptr<Scene> scene_;
  gl::RenderTarget target_;
  Camera camera_;
};

}  // namespace wavetex
