#pragma once

#include "app/viewer/fill_monitor.hpp"

namespace wavetex::app {

/// Flies the tunnel in each format in turn, on side A, and keeps each one's fill rate.
class Demo {
 public:
  struct Bar {
    std::string format;
    FillRate rate;
  };

  void start(State& state, ImageView image);
  /// Puts back what the demo changed.
  void stop(State& state);
  void update(State& state, Side& side, const FillMonitor& monitor);

  [[nodiscard]] bool running() const { return !waiting_.empty(); }
  [[nodiscard]] const std::vector<Bar>& bars() const { return bars_; }

 private:
  /// The format on screen is the last.
  std::vector<Spec> waiting_;
  std::vector<Bar> bars_;
  SideSettings old_side_;
  ViewMode old_mode_ = ViewMode::wipe;
};

}  // namespace wavetex::app
