#include "app/viewer/meter/demo.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "app/devices.hpp"
#include "app/study/tuning.hpp"
#include "codecs/core/fmt.hpp"
#include "codecs/sampling/planning.hpp"

namespace wavetex::app {
namespace {

std::string name_of(const SideSettings& side) {
  if (!side.filtering) return short_text(side.spec);
  return fmt::format("{}, {}{}", short_text(side.spec),
                     side.reconstruction == Reconstruction::naive ? "naive " : "",
                     filtering_names[static_cast<int>(*side.filtering)]);
}

ChartRow row_of(const SideSettings& settings, const Side& side, std::size_t cache_bytes,
                const FillRate& rate) {
  std::vector<LevelQuality> qualities;
  for (const Trial& trial : side.measured()->trials) qualities.push_back(trial.on_screen());
  const Format& format = format_of(settings.spec);
  const std::optional<Decode> decode = format.plan          ? std::optional(settings.decoding.when)
                                       : format.plan_unpack ? std::optional(Decode::load)
                                                            : std::nullopt;
  return {name_of(settings), decode, rate, side.gpu_bytes() + cache_bytes, mean_quality(qualities)};
}

}  // namespace

Image Demo::chart(const gl::Device& device, int width, int text_height) const {
  std::vector<ChartRow> rows;
  rows.reserve(bars_.size());
  for (const Bar& bar : bars_) rows.push_back(bar.row);
  std::vector<std::string> notes =
      speed_caveats(device, std::ranges::any_of(rows, [](const ChartRow& row) { return row.rate.emulated; }));
  return demo_chart(rows,
                    fmt::format("The tunnel, {}, on {}. A rate marked ! was unsteady.",
                                filtering_names[static_cast<int>(filtering_)], device.name()),
                    notes, width, text_height);
}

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
    // Once decoded, all formats sample alike, so those with a rate to choose stand for the rest.
    for (const Decode when : {Decode::load, Decode::cache}) {
      if (format_of(spec).plan && is_tunable(spec))
        waiting_.push_back({.spec = preferring_shared_mips(spec), .decoding = {when}});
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

void Demo::update(State& state, const Side& side, std::size_t cache_bytes, const FillMonitor& monitor) {
  const RateBook& book = monitor.book();
  for (Bar& bar : bars_) {
    if (book.edition() == edition_) bar.row.rate = book.rate_of(bar.key).value_or(bar.row.rate);
  }
  if (!running() || side.worker().busy()) return;
  if (side.is_finished() && side.measured() && !side.has_stand_in()) {
    filtering_ = state.filtering;
    if (!book.is_settled(rate_key(side))) return;
    // Rates from before a change of filter do not belong in one chart with those after it.
    if (std::exchange(edition_, book.edition()) != book.edition()) bars_.clear();
    if (const std::optional<FillRate> rate = book.rate_of(rate_key(side)))
      bars_.push_back({rate_key(side), row_of(waiting_.back(), side, cache_bytes, *rate)});
  }
  if (waiting_.size() == 1) return stop(state);
  waiting_.pop_back();
  state.sides[0] = waiting_.back();
}

}  // namespace wavetex::app
