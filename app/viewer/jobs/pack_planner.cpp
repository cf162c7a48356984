#include "app/viewer/jobs/pack_planner.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>

#include "app/study/packing/weights.hpp"
#include "codecs/core/fail.hpp"

namespace wavetex::app {
namespace {

bool is_complete(const PackPlan::Curves& curves) { return std::ranges::count(curves, nullptr) == 0; }

/// What the side last measured of a map, if that was in this format; else null.
const Trial* trial_of(const Side& side, const Subject& subject, int image, const MapFormat& format) {
  const auto& findings = side.last_measured();
  return findings && side.encoding()->subject.get() == &subject && findings->formats[image] == format
             ? &findings->trials[image]
             : nullptr;
}

/// Gives the old plan if it is still right.
std::shared_ptr<const PackPlan> plan_for(const SideSettings& settings, const Side& side,
                                         const Subject& subject, PackPlan::Curves curves) {
  PackPlan plan{*settings.packing, std::move(curves)};
  for (const auto& [image, format] : settings.maps) {
    if (image >= std::ssize(plan.curves)) continue;
    const Trial* trial = trial_of(side, subject, image, format);
    plan.pins.push_back({image, format.spec, trial ? trial->gpu_bytes : 0});
  }
  const std::shared_ptr<const PackPlan>& old = settings.plan;
  if (old && old->setting == plan.setting && old->curves == plan.curves && old->pins == plan.pins) return old;

  std::vector<Curve> shared;
  shared.reserve(plan.curves.size());
  for (const auto& curve : plan.curves) shared.push_back(*curve);
  weigh_by_use(shared, subject.materials);
  for (const PackPlan::Pin& pin : plan.pins) {
    const Trial* trial = trial_of(side, subject, pin.image, MapFormat{pin.spec});
    shared[pin.image] = trial ? pinned_curve(*trial) : pinned_curve(shared[pin.image], pin.spec);
  }
  plan.allocation = allocate(shared, plan.setting.target);
  return std::make_shared<const PackPlan>(std::move(plan));
}

}  // namespace

PackPlan::Curves PackPlanner::curves_of(const Subject& subject, Terms terms) const {
  PackPlan::Curves curves;
  for (const auto& map : subject.images) {
    const auto found = std::ranges::find_if(
        surveyed_, [&](const Surveyed& known) { return known.map == map && known.terms == terms; });
    curves.push_back(found == surveyed_.end() ? nullptr : found->curve);
  }
  return curves;
}

std::optional<std::size_t> PackPlanner::usual_bytes(const Subject& subject) const {
  std::size_t total = 0;
  std::set<std::uint64_t> counted;
  for (const auto& map : subject.images) {
    const auto found = std::ranges::find(surveyed_, map, &Surveyed::map);
    if (found == surveyed_.end()) return std::nullopt;
    const Curve& curve = *found->curve;
    if (curve.content == 0 || counted.insert(curve.content).second) total += curve.usual_bytes;
  }
  return total;
}

void PackPlanner::survey(const Request& request) {
  if (std::exchange(request_, request) == request) return;
  const auto job = [this, request,
                    known = curves_of(*request.subject, request.terms)](const Worker::Link& link) {
    const SurveyOptions options{request.terms.family, request.terms.flip, link.stop()};
    for (std::size_t i = 0; i < known.size(); ++i) {
      link.report(static_cast<double>(i) / static_cast<double>(known.size()));
      if (known[i]) continue;
      const std::shared_ptr<const SourceImage>& map = request.subject->images[i];
      try {
        const auto curve =
            std::make_shared<const Curve>(about(map->name, [&] { return survey_map(*map, options); }));
        link.deliver(
            [this, found = Surveyed{map, request.terms, curve}](State&) { surveyed_.push_back(found); });
      } catch (const Error&) {
        if (request.is_awaited) throw;
        return;  // It is reported if a side does ask.
      }
    }
  };
  worker_.start("Surveying the maps", job);
}

void PackPlanner::follow(State& state, const std::shared_ptr<const Subject>& subject,
                         std::span<const Side> sides, bool may_look_ahead) {
  if (request_.subject && request_.subject != subject) {
    worker_.cancel();
    request_ = {};
    std::erase_if(surveyed_,
                  [&](const Surveyed& known) { return std::ranges::count(subject->images, known.map) == 0; });
  }
  if (!has_maps(*subject)) return;
  bool is_awaited = false;
  for (int i = 0; i < side_count; ++i) {
    SideSettings& settings = state.sides[i];
    const std::optional<PackSetting> packing = i < state.shown_sides() ? settings.packing : std::nullopt;
    const Terms terms =
        packing ? Terms{packing->family, packing->target.kind == Target::Kind::flip} : Terms{};
    PackPlan::Curves curves = packing ? curves_of(*subject, terms) : PackPlan::Curves();
    settings.plan =
        packing && is_complete(curves) ? plan_for(settings, sides[i], *subject, std::move(curves)) : nullptr;
    if (!packing || settings.plan || std::exchange(is_awaited, true)) continue;
    survey({subject, terms, true});
    if (worker_.busy()) continue;
    settings.packing.reset();
    request_ = {subject};  // Or looking ahead would start what was just cancelled.
  }
  if (!is_awaited && may_look_ahead && !is_complete(curves_of(*subject, {}))) survey({subject});
}

}  // namespace wavetex::app
