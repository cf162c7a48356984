#include "app/viewer/meter/fill_monitor.hpp"

#include <utility>

#include "codecs/core/fmt.hpp"

namespace wavetex::app {

RateBook::Key rate_key(const Side& side) {
  const Encoding& encoding = *side.encoding();
  if (is_uniform(encoding.asked))
    return {encoding.asked[0] ? encoding.asked[0]->spec.text() : "", side.options()};
  std::string formats;
  for (std::size_t i = 0; i < encoding.asked.size(); ++i) {
    formats += fmt::format("{} {} ", encoding.asked[i] ? encoding.textures[i]->spec.text() : "",
                           encoding.textures[i]->size.area());
  }
  return {formats, side.options()};
}

void FillMonitor::follow(const std::string& scene, const Side& baseline) {
  if (!baseline.encoding()) return;
  if (std::exchange(subject_, baseline.encoding()->subject) != baseline.encoding()->subject)
    last_rates_.clear();
  book_.follow(scene, subject_, baseline.samplers());
}

bool FillMonitor::update(std::span<const Side> sides, bool continuous) {
  for (std::size_t tries = 0; tries < sides.size(); ++tries) {
    const Side& side = sides[turn_++ % sides.size()];
    if (!side.is_finished() || side.encoding()->subject != subject_ || side.has_stand_in()) continue;
    const RateBook::Key key = rate_key(side);
    const bool measures = continuous || !book_.is_settled(key);
    if (measures) book_.measure(key, side.samplers());
    last_rates_[&side] = book_.rate_of(key);
    if (measures) return true;
  }
  return false;
}

bool FillMonitor::is_stale(const Side& side) const {
  return !side.is_finished() || side.encoding()->subject != subject_ || !book_.rate_of(rate_key(side));
}

std::optional<FillRate> FillMonitor::rate_of(const Side& side) const {
  if (!is_stale(side)) return book_.rate_of(rate_key(side));
  const auto last = last_rates_.find(&side);
  return last == last_rates_.end() ? std::nullopt : last->second;
}

std::span<const float> FillMonitor::history_of(const Side& side) const {
  return side.encoding() ? book_.history_of(rate_key(side)) : std::span<const float>();
}

}  // namespace wavetex::app
