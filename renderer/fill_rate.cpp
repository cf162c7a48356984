#include "renderer/fill_rate.hpp"

#include <algorithm>
#include <cmath>

#include "codecs/core/stopwatch.hpp"
#include "renderer/scenes/flat.hpp"

namespace wavetex {
namespace {

/// Long beside the tens of microseconds that it takes to submit work and to wait for it.
constexpr double shortest_seconds = 0.002;
/// 2 ms of a standard frame at 8 terapixels a second, far above any GPU.
constexpr int most_passes = 1 << 14;

void keep_latest(std::vector<double>& values, double value) {
  constexpr std::size_t most = 15;
  if (values.size() == most) values.erase(values.begin());
  values.push_back(value);
}

double spread_of(std::vector<double> values) {
  std::ranges::sort(values);
  const auto quantile = [&](double share) {
    const double place = share * static_cast<double>(values.size() - 1);
    return std::lerp(values[static_cast<std::size_t>(place)],
                     values[static_cast<std::size_t>(std::ceil(place))], place - std::floor(place));
  };
  return (quantile(0.75) - quantile(0.25)) / quantile(0.5);
}

}  // namespace

void Timings::add(double rate, std::optional<double> bc1_rate) {
  keep_latest(rates_, rate);
  if (bc1_rate) keep_latest(ratios_, rate / *bc1_rate);
}

double Timings::median_rate() const { return median(rates_); }

FillRate Timings::figures(const Timings& bc1, const SamplerFacts& facts) const {
  FillRate rate{median_rate(), std::nullopt, spread_of(facts.is_bc1 ? bc1.rates_ : rates_), facts.fetches,
                facts.emulated};
  if (ratios_.empty()) return rate;
  rate.ratio_to_bc1 = median(ratios_);
  rate.megapixels_per_second = median(ratios_) * bc1.median_rate();
  return rate;
}

SamplerFacts facts_of(const gl::Device& device, const Sampler& sampler) {
  const GLenum format = sampler.driver_format();
  // The cache reads its page table and its atlas.
  const int fetches = sampler.options().decoding.when == Decode::cache ? 2 : sampler.fetches();
  const bool is_transcoded = sampler.options().decoding.when == Decode::load;
  return {fetches, device.emulates(format),
          !is_transcoded &&
              (format == GL_COMPRESSED_RGBA_S3TC_DXT1_EXT || format == GL_COMPRESSED_RGB_S3TC_DXT1_EXT)};
}

FillRateMeter::FillRateMeter(gl::Device& device, std::string_view scene, const Subject& subject, Extent frame,
                             Timer timer, const Camera& camera)
    : device_(device),
      scene_(make_scene(scene, device, subject)),
      flown_scene_(make_scene(scene, device, subject)),
      target_(frame),
      timer_(std::move(timer)) {
  camera_ = camera;
  if (!timer_) timer_ = [&device](const std::function<void()>& work) { return device.time(work); };
  if (scene != "flat") return;
  const Extent size = subject.images[shown_image(camera, subject.images.size())]->image.size();
  camera_.tiled = true;
  camera_.zoom = unit_zoom(size, frame);
  camera_.centre = {(0.5 * frame.width + 0.37) / size.width, (0.5 * frame.height + 0.29) / size.height};
}

void FillRateMeter::warm_up(const Samplers& samplers) {
  (void)gl::time_to_finish([&] { scene_->draw(samplers, camera_, target_); });
  if (std::string shortfall = scene_->shortfall(); !shortfall.empty())
    shortfalls_.insert(std::move(shortfall));
}

double FillRateMeter::measure(const Samplers& samplers) {
  return static_cast<double>(target_.size().area()) /
         (seconds_to_shade(samplers) + seconds_of_upkeep(samplers)) / 1e6;
}

// Tiles come into view in bursts, so this is the mean over the whole flight so far.
double FillRateMeter::seconds_of_upkeep(const Samplers& samplers) {
  constexpr int frames_per_measurement = 4;
  constexpr double frames_per_second = 60;
  TileCache* cache = flown_scene_->cache_of(samplers);
  if (!cache) return 0;
  std::erase_if(flights_, [](const auto& entry) { return entry.first.expired(); });
  Flight& flight = flights_[samplers[0]];
  if (flight.frames == 0) flown_scene_->draw(samplers, camera_, target_);
  for (int i = 0; i < frames_per_measurement; ++i) {
    Camera camera = camera_;
    camera.time = ++flight.frames / frames_per_second;
    flown_scene_->draw_passes(samplers, camera, target_, 1);
    flight.upkeep_seconds += timer_([&] {
      cache->serve_in_flight(samplers);
      cache->collect();
    });
  }
  return flight.upkeep_seconds / flight.frames;
}

std::optional<CacheFigures> FillRateMeter::cache_figures(const Samplers& samplers) {
  const TileCache* cache = flown_scene_->cache_of(samplers);
  return cache ? std::optional(cache->figures()) : std::nullopt;
}

// A GPU shades a frame in a few microseconds, which is less than the CPU takes to ask for one. So the frame
// is asked for once, with as many instances as make the measurement long.
double FillRateMeter::seconds_to_shade(const Samplers& samplers) {
  int& passes =
      passes_.try_emplace({samplers[0]->source_hash(), samplers[0]->driver_format()}, 1).first->second;
  for (;;) {
    const double seconds = timer_([&] {
      // Blending makes every pass count, on a GPU that would otherwise shade only the last.
      if (device_.traits().hides_overdraw) glEnable(GL_BLEND);
      glBlendColor(0, 0, 0, 0.5F);
      glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
      scene_->draw_passes(samplers, camera_, target_, passes);
      glDisable(GL_BLEND);
    });
    if (seconds >= shortest_seconds || passes == most_passes) return seconds / passes;
    // Half as long again as is needed, so that the next measurement is seldom taken twice.
    const double growth = std::min(1.5 * shortest_seconds / seconds, 64.0);
    passes = std::min(static_cast<int>(std::ceil(passes * growth)), most_passes);
  }
}

std::vector<std::optional<FillRate>> FillRateMeter::compare(std::span<const Samplers> candidates,
                                                            const Samplers& bc1, int rounds) {
  warm_up(bc1);
  for (const Samplers& samplers : candidates) warm_up(samplers);
  Timings baseline;
  std::vector<Timings> timings(candidates.size());
  for (int round = 0; round < rounds; ++round) {
    const std::optional<double> bc1_rate = bc1[0]->stand_in() ? std::nullopt : std::optional(measure(bc1));
    if (bc1_rate) baseline.add(*bc1_rate, bc1_rate);
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Sampler& sampler = *candidates[i][0];
      if (sampler.stand_in()) continue;
      timings[i].add(bc1_rate && facts_of(device_, sampler).is_bc1 ? *bc1_rate : measure(candidates[i]),
                     bc1_rate);
    }
  }
  std::vector<std::optional<FillRate>> rates(candidates.size());
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (timings[i].count() > 0) rates[i] = timings[i].figures(baseline, facts_of(device_, *candidates[i][0]));
  }
  return rates;
}

}  // namespace wavetex
