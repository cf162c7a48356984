#pragma once

#include "app/viewer/side.hpp"
#include "renderer/fill_rate.hpp"

namespace wavetex::app {

/// Whether the GPU samples the format as BC1, so that it is its own baseline.
[[nodiscard]] bool is_sampled_as_bc1(const Spec& spec);

/// Times one side on the current scene in each frame, and BC1 right beside it, so that whatever else the
/// machine is doing weighs on both alike.
class FillMonitor {
 public:
  static constexpr std::size_t history_length = 90;

  /// Without `continuous`, it stops once each figure is steady.
  /// True if it took a measurement.
  bool update(gl::Device& device, const std::string& scene, std::span<const Side> sides, const Side& baseline,
              bool continuous);

  [[nodiscard]] std::optional<FillRate> rate_of(const Side& side) const;
  /// In megapixels a second, oldest first.
  [[nodiscard]] std::span<const float> history_of(const Side& side) const;
  [[nodiscard]] bool is_steady(const Side& side) const;

 private:
  struct Track {
    std::weak_ptr<const Sampler> sampler;
    std::vector<float> history;
    /// This sampler's latest measurements, and each as a share of BC1's.
    std::vector<double> rates;
    std::vector<double> ratios;
  };

  void measure(const Side& side, const Side& baseline, Track& track);
  /// Null unless it is of the side's present sampler.
  [[nodiscard]] const Track* track_of(const Side& side) const;

  std::string scene_;
  std::shared_ptr<const Subject> subject_;
  std::optional<FillRateMeter> meter_;
  std::map<const Side*, Track> tracks_;
  std::weak_ptr<const Sampler> warm_baseline_;
  std::size_t turn_ = 0;
};

}  // namespace wavetex::app
