#include "app/viewer/fill_monitor.hpp"

#include "codecs/core/stopwatch.hpp"

namespace wavetex::app {
namespace {

constexpr std::size_t steady_after = 7;

}  // namespace

bool FillMonitor::update(gl::Device& device, const std::string& scene, std::span<const Side* const> sides,
                         bool continuous) {
  baseline_ = sides.back();
  if (!baseline_->encoding()) return false;
  if (scene != scene_ || baseline_->encoding()->subject != subject_) {
    scene_ = scene;
    subject_ = baseline_->encoding()->subject;
    meter_.emplace(device, scene, *subject_, Extent{384, 384});
    tracks_.clear();
  }
  for (std::size_t tries = 0; tries < sides.size(); ++tries) {
    const Side& side = *sides[turn_++ % sides.size()];
    if (!side.encoding() || side.encoding()->subject != subject_ || side.samplers()[0]->stand_in()) continue;
    Track& track = tracks_[&side];
    if (track.sampler.lock() != side.samplers()[0]) {
      track.sampler = side.samplers()[0];
      track.fresh = 0;
      meter_->warm_up(side.samplers());
    }
    if (!continuous && track.fresh >= steady_after) continue;
    if (track.history.size() == history_length) track.history.erase(track.history.begin());
    track.history.push_back(static_cast<float>(meter_->measure(side.samplers())));
    ++track.fresh;
    return true;
  }
  return false;
}

std::optional<double> FillMonitor::median_of(const Side* side) const {
  const auto found = tracks_.find(side);
  if (found == tracks_.end() || found->second.sampler.lock() != side->samplers()[0]) return std::nullopt;
  const Track& track = found->second;
  return median({track.history.end() - static_cast<std::ptrdiff_t>(std::min(track.fresh, 2 * steady_after)),
                 track.history.end()});
}

std::optional<FillRate> FillMonitor::rate_of(const Side& side) const {
  return side.encoding() ? fill_rate_of(median_of(&side), median_of(baseline_), side.samplers()[0]->fetches())
                         : std::nullopt;
}

std::span<const float> FillMonitor::history_of(const Side& side) const {
  const auto found = tracks_.find(&side);
  return found == tracks_.end() ? std::span<const float>() : found->second.history;
}

bool FillMonitor::is_steady(const Side& side) const {
  return median_of(&side) && tracks_.at(&side).fresh >= steady_after;
}

}  // namespace wavetex::app
