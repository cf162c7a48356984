#include "app/viewer/demo.hpp"

namespace wavetex::app {

void Demo::start(State& state, ImageView image) {
  waiting_ = suitable_specs(image);
  // The wavelet paper's figure 33 sets its filters side by side.
  const auto wavelet = waiting_.erase(std::find(waiting_.begin(), waiting_.end(), Spec("wavelet")));
  waiting_.insert(wavelet, {Spec("wavelet:filter=haar,bpp=2"), Spec("wavelet:bpp=2"), Spec("wavelet:bpp=4")});
  std::reverse(waiting_.begin(), waiting_.end());
  bars_.clear();
  old_side_ = std::exchange(state.sides[0], {waiting_.back()});
  old_mode_ = std::exchange(state.mode, ViewMode::flip);
  state.active = 0;
  state.scene = "tunnel";
  state.camera = {};
  state.paused = false;
  state.drawer = Drawer::demo;
}

void Demo::stop(State& state) {
  waiting_.clear();
  state.sides[0] = old_side_;
  state.mode = old_mode_;
}

void Demo::update(State& state, Side& side, const FillMonitor& monitor) {
  if (!running() || side.worker().busy()) return;
  if (state.scene != "tunnel" || state.sides[0].spec != waiting_.back())
    return waiting_.clear();  // The user took over.
  if (side.encoding() && side.encoding()->asked == waiting_.back() && !side.samplers()[0]->stand_in()) {
    const std::optional<FillRate> rate = monitor.rate_of(side);
    if (!monitor.is_steady(side) || !rate) return;
    bars_.push_back({waiting_.back().text(), *rate});
  }
  waiting_.pop_back();
  if (running()) {
    state.sides[0] = {waiting_.back()};
  } else {
    stop(state);
  }
}

}  // namespace wavetex::app
