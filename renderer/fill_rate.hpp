#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "renderer/scenes/scene.hpp"
#include "renderer/textures/tile_cache.hpp"

namespace wavetex {

/// How fast a scene is shaded in one format. Its figures always agree: the rate is BC1's times the ratio.
struct FillRate {
  /// Above this spread, the machine was too busy for the rate to be relied on.
  static constexpr double steady_spread = 0.1;

  double megapixels_per_second = 0;
  /// Absent if the driver has no BC1.
  std::optional<double> ratio_to_bc1;
  /// The range that holds the middle half of the measurements, as a share of their median.
  double spread = 0;
  int fetches = 0;
  /// The driver samples an unpacked copy, so this is not the format's own rate.
  bool emulated = false;

  [[nodiscard]] bool is_steady() const { return spread <= steady_spread; }
};

/// What a fill rate says of its sampler, besides its speed.
struct SamplerFacts {
  int fetches = 0;
  bool emulated = false;
  /// The texture unit samples it as BC1, so its rate is the baseline's.
  bool is_bc1 = false;
};
[[nodiscard]] SamplerFacts facts_of(const gl::Device& device, const Sampler& sampler);

/// The latest measurements of one format, each taken beside one of BC1, so that whatever else the machine
/// was doing weighed on both alike.
class Timings {
 public:
  /// In megapixels a second.
  void add(double rate, std::optional<double> bc1_rate);

  [[nodiscard]] std::size_t count() const { return rates_.size(); }
  [[nodiscard]] double median_rate() const;
  /// `bc1` has BC1's own measurements. There must be at least one of this format.
  [[nodiscard]] FillRate figures(const Timings& bc1, const SamplerFacts& facts = {}) const;

 private:
  std::vector<double> rates_;
  std::vector<double> ratios_;
};

/// Times a fixed scene off screen.
class FillRateMeter {
 public:
  static constexpr Extent standard_frame{1024, 1024};
  /// For a meter that someone is waiting on. A GPU needs the standard frame, or a scene's vertices would be
  /// its limit. A software driver takes too long over that.
  [[nodiscard]] static Extent quick_frame(const gl::Device& device) {
    return device.is_software() ? Extent{384, 384} : standard_frame;
  }

  using Timer = std::function<double(const std::function<void()>& work)>;

  /// `flat` is drawn at one texel a pixel, a fraction of a texel off the centres. Tests replace the `timer`,
  /// which is otherwise the device's.
  FillRateMeter(gl::Device& device, std::string_view scene, const Subject& subject,
                Extent frame = standard_frame, Timer timer = nullptr, const Camera& camera = {});

  /// Compiles the shaders and fills the caches. Throws if the driver rejects a shader.
  void warm_up(const Samplers& samplers);
  /// One measurement, in megapixels a second. With a tile cache, each frame also bears the mean cost of its
  /// upkeep over a flight at 60 frames a second: the requests, decoding, transcoding and the page table.
  [[nodiscard]] double measure(const Samplers& samplers);
  /// Of that flight; absent if there is no cache.
  [[nodiscard]] std::optional<CacheFigures> cache_figures(const Samplers& samplers);

  /// Each `Scene::shortfall` that warming up has met.
  [[nodiscard]] const std::set<std::string>& shortfalls() const { return shortfalls_; }

  /// Warms up, and then takes the candidates in turn with BC1, `rounds` times. A stand-in has no figure.
  [[nodiscard]] std::vector<std::optional<FillRate>> compare(std::span<const Samplers> candidates,
                                                             const Samplers& bc1, int rounds);

 private:
  struct Flight {
    int frames = 0;
    double upkeep_seconds = 0;
  };

  [[nodiscard]] double seconds_to_shade(const Samplers& samplers);
  [[nodiscard]] double seconds_of_upkeep(const Samplers& samplers);

  gl::Device& device_;
  std::unique_ptr<Scene> scene_;
  /// The same again, so that its caches follow the flights while the other's stay on the frame that is timed.
  std::unique_ptr<Scene> flown_scene_;
  std::map<std::weak_ptr<const Sampler>, Flight, std::owner_less<>> flights_;
  gl::RenderTarget target_;
  Camera camera_;
  Timer timer_;
  std::set<std::string> shortfalls_;
  /// The passes that last filled a measurement, by the hash of the first sampler's source and its format.
  std::map<std::pair<std::size_t, GLenum>, int> passes_;
};

}  // namespace wavetex
