#include "app/viewer/meter/demo.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "codecs/core/fmt.hpp"
#include "codecs/sampling/planning.hpp"

namespace wavetex::app {
namespace {

std::string name_of(const SideSettings& side) {
  if (!side.filtering) return side.spec.text();
  return fmt::format("{}, {}{}", side.spec.text(),
                     side.reconstruction == Reconstruction::naive ? "naive " : "",
                     filtering_names[static_cast<int>(*side.filtering)]);
}

}  // namespace

void Demo::start(State& state, std::shared_ptr<const Subject> subject) {
  subject_ = std::move(subject);
  waiting_.clear();
  for (const Spec& spec : suitable_specs(subject_->images[0]->image, subject_->images[0]->described())) {
    const std::vector<DemoVariant>& variants = format_of(spec).demo_variants;
    if (variants.empty()) waiting_.push_back({preferring_shared_mips(spec)});
    for (const DemoVariant& variant : variants) {
      waiting_.push_back({.spec = preferring_shared_mips(Spec(variant.spec)),
                          .reconstruction = variant.reconstruction,
                          .filtering = variant.filtering});
    }
  }
  std::reverse(waiting_.begin(), waiting_.end());
  bars_.clear();
  old_ = {std::exchange(state.sides[0], waiting_.back()),
          std::exchange(state.mode, ViewMode::flip),
          std::exchange(state.active, 0),
          std::exchange(state.scene, "tunnel"),
          std::exchange(state.camera, {}),
          std::exchange(state.paused, false)};
  state.drawer = Drawer::demo;
}

void Demo::stop(State& state) {
  if (!running()) return;
  if (state.sides[0].spec == waiting_.back().spec) {
    old_.side.as_stored = old_.side.as_stored || state.sides[0].as_stored;  // A texture file was opened.
    state.sides[0] = old_.side;
  }
  state.sides[0].filtering.reset();  // No control would show it, or undo it.
  if (state.mode == ViewMode::flip) state.mode = old_.mode;
  if (state.active == 0) state.active = old_.active;
  state.paused = state.paused || old_.paused;
  // A live scene has no panel to show the chart in.
  if (state.scene == "tunnel" && find_scene(old_.scene).kind == SceneKind::fixed) {
    state.scene = old_.scene;
    state.camera = old_.camera;
  }
  waiting_.clear();
  subject_ = nullptr;
}

void Demo::yield_to_user(State& state, const std::shared_ptr<const Subject>& subject) {
  if (!running()) return;
  // Leaving the model scene exchanges the embedded model for an embedded texture.
  if (subject != subject_ && bars_.empty() && old_.scene == "model") subject_ = subject;
  if (state.scene != "tunnel" || state.sides[0].spec != waiting_.back().spec || state.sides[0].packing ||
      !state.sides[0].maps.empty() || subject != subject_)
    stop(state);
}

void Demo::update(State& state, const Side& side, const FillMonitor& monitor) {
  const RateBook& book = monitor.book();
  for (Bar& bar : bars_) {
    if (book.edition() == edition_) bar.rate = book.rate_of(bar.key).value_or(bar.rate);
  }
  if (!running() || side.worker().busy()) return;
  if (side.is_finished() && !side.has_stand_in()) {
    if (!book.is_settled(rate_key(side))) return;
    // Rates from before a change of filter do not belong in one chart with those after it.
    if (std::exchange(edition_, book.edition()) != book.edition()) bars_.clear();
    if (const std::optional<FillRate> rate = book.rate_of(rate_key(side)))
      bars_.push_back({rate_key(side), name_of(waiting_.back()), *rate});
  }
  if (waiting_.size() == 1) return stop(state);
  waiting_.pop_back();
  state.sides[0] = waiting_.back();
}

}  // namespace wavetex::app
