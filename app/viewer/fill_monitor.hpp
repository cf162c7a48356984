#pragma once

#include "app/viewer/side.hpp"
#include "renderer/fill_rate.hpp"

namespace wavetex::app {

/// Times the sides and BC1 by turns on the current scene, a little in each frame.
class FillMonitor {
 public:
  static constexpr std::size_t history_length = 90;

  /// `sides` ends with the baseline. Without `continuous`, it stops once each figure is steady.
  /// True if it took a measurement.
  bool update(gl::Device& device, const std::string& scene, std::span<const Side* const> sides,
              bool continuous);

  [[nodiscard]] std::optional<FillRate> rate_of(const Side& side) const;
  /// In megapixels a second, oldest first.
  [[nodiscard]] std::span<const float> history_of(const Side& side) const;
  [[nodiscard]] bool is_steady(const Side& side) const;

 private:
  struct Track {
    std::weak_ptr<const Sampler> sampler;
    std::vector<float> history;
    /// How many of the last entries are of this sampler.
    std::size_t fresh = 0;
  };

  [[nodiscard]] std::optional<double> median_of(const Side* side) const;

  std::string scene_;
  std::shared_ptr<const Subject> subject_;
  std::optional<FillRateMeter> meter_;
  std::map<const Side*, Track> tracks_;
  const Side* baseline_ = nullptr;
  std::size_t turn_ = 0;
};

}  // namespace wavetex::app
