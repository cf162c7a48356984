#include "app/viewer/fill_monitor.hpp"

#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {
namespace {

constexpr std::size_t steady_after = 7;

template <class T>
void keep_latest(std::vector<T>& values, T value, std::size_t most) {
  if (values.size() == most) values.erase(values.begin());
  values.push_back(value);
}

}  // namespace

bool is_sampled_as_bc1(const Spec& spec) {
  return spec.name() == "bc1" || (spec.name() == "gst" && spec.value("target") == "bc1");
}

bool FillMonitor::update(gl::Device& device, const std::string& scene, std::span<const Side> sides,
                         const Side& baseline, bool continuous) {
  if (!baseline.encoding()) return false;
  if (scene != scene_ || baseline.encoding()->subject != subject_) {
    scene_ = scene;
    subject_ = baseline.encoding()->subject;
    meter_.emplace(device, scene, *subject_, Extent{384, 384});
    tracks_.clear();
    warm_baseline_.reset();
  }
  for (std::size_t tries = 0; tries < sides.size(); ++tries) {
    const Side& side = sides[turn_++ % sides.size()];
    if (!side.is_current() || side.encoding()->subject != subject_ || side.samplers()[0]->stand_in())
      continue;
    Track& track = tracks_[&side];
    if (track.sampler.lock() != side.samplers()[0]) {
      track = {side.samplers()[0], std::move(track.history)};
      meter_->warm_up(side.samplers());
    }
    if (!continuous && track.rates.size() >= steady_after) continue;
    measure(side, baseline, track);
    return true;
  }
  return false;
}

void FillMonitor::measure(const Side& side, const Side& baseline, Track& track) {
  const double rate = meter_->measure(side.samplers());
  keep_latest(track.history, static_cast<float>(rate), history_length);
  keep_latest(track.rates, rate, 2 * steady_after);
  if (is_sampled_as_bc1(side.encoding()->textures[0]->spec)) {
    track.ratios = {1};
  } else if (!baseline.samplers()[0]->stand_in()) {
    if (std::exchange(warm_baseline_, baseline.samplers()[0]).lock() != baseline.samplers()[0])
      meter_->warm_up(baseline.samplers());
    keep_latest(track.ratios, rate / meter_->measure(baseline.samplers()), 2 * steady_after);
  }
}

const FillMonitor::Track* FillMonitor::track_of(const Side& side) const {
  const auto found = tracks_.find(&side);
  const bool known = found != tracks_.end() && !found->second.rates.empty() &&
                     found->second.sampler.lock() == side.samplers()[0];
  return known ? &found->second : nullptr;
}

std::optional<FillRate> FillMonitor::rate_of(const Side& side) const {
  const Track* track = track_of(side);
  if (!track) return std::nullopt;
  return FillRate{median(track->rates),
                  track->ratios.empty() ? std::nullopt : std::optional(median(track->ratios)),
                  side.samplers()[0]->fetches()};
}

std::span<const float> FillMonitor::history_of(const Side& side) const {
  const auto found = tracks_.find(&side);
  return found == tracks_.end() ? std::span<const float>() : found->second.history;
}

bool FillMonitor::is_steady(const Side& side) const {
  const Track* track = track_of(side);
  return track && track->rates.size() >= steady_after;
}

}  // namespace wavetex::app
